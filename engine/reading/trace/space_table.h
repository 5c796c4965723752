#pragma once

#include "engine/core/column.h"

#include <string_view>

namespace cachescope {

/// Numbers the spaces of a trace: the devices, volumes, files and processes that keep equal keys apart. There may be
/// millions, so they are held in Columns, under the memory limit. Space 0 has the empty name.
class SpaceTable
{
public:
    std::uint32_t spaceNamed(std::string_view name);
    std::string_view nameOf(std::uint32_t space) const;
    /// A hash of the space's name, which does not depend on the order in which spaces were met.
    std::uint64_t saltOf(std::uint32_t space) const { return space < m_entries.size() ? m_entries[space].hash : 0; }

    /// Frees the hash table. spaceNamed() must not be called afterwards.
    void seal() { m_slots = {}; }

private:
    struct Entry
    {
        std::uint64_t hash;
        /// Where its name ends in m_text; the next one starts there.
        std::uint64_t end;
    };

    std::uint32_t& slotFor(std::uint64_t hash, std::string_view name);

    Column<Entry> m_entries{1};
    Column<char> m_text;
    /// 0 marks a free slot.
    Column<std::uint32_t> m_slots;
};

} // namespace cachescope
