#pragma once

#include "engine/core/column.h"
#include "engine/features/programs/recording/symbols.h"

#include "engine/core/units.h"
#include <array>

namespace cachescope {

/// The variable that each byte of a 48-bit address space belongs to. It is a radix tree in which any entry may stand
/// for its whole range, so that a look-up takes at most five loads, and a huge range little room.
class VariableMap
{
public:
    VariableMap() { clear(); }

    void clear();
    void assign(std::uint64_t start, std::uint64_t size, VariableId variable);

    Bytes memory() const { return Bytes(m_used * sizeof(Entry)); }

    VariableId at(std::uint64_t address) const
    {
        const Entry* entries = m_entries.data();
        Entry entry = nodeMark;
#pragma GCC unroll 5
        for (std::size_t level = 0; level < levels; ++level) {
            entry = entries[(entry ^ nodeMark) + (address >> shifts[level + 1] & (fanOut(level) - 1))];
            if (entry < nodeMark)
                break;
        }
        return static_cast<VariableId>(entry);
    }

private:
    /// A VariableId, or, if `nodeMark` is set, the index of a child node's first entry.
    using Entry = std::uint32_t;
    static constexpr Entry nodeMark = 1U << 31U;
    static constexpr std::size_t levels = 5;
    static constexpr std::array<unsigned, levels + 1> shifts{48, 36, 24, 12, 4, 0};

    static constexpr std::uint64_t fanOut(std::size_t level)
    {
        return 1ULL << (shifts[level] - shifts[level + 1]);
    }

    void assignIn(Entry node, std::size_t level, std::uint64_t first, std::uint64_t last, Entry variable);
    Entry makeNode(std::size_t level, Entry filling);
    void release(Entry entry, std::size_t level);

    Column<Entry> m_entries;
    std::size_t m_used = 0;
    std::array<std::vector<Entry>, levels> m_spareNodes;
};

} // namespace cachescope
