#pragma once

#include "engine/core/column.h"
#include "engine/core/hashing.h"
#include "engine/core/units.h"

namespace cachescope {

/// Gives cache lines small ids. 64 neighbouring lines share an entry, which keeps the table small enough for the host's
/// cache.
class LineNumbers
{
    struct Slot;

public:
    static constexpr std::uint32_t groupSize = 64;

    /// Looks ids up without adding any. It is a value that can stay in registers, and is valid until idOf() is called.
    class Finder
    {
    public:
        /// A line whose group has no ids yet gets one below `groupSize`, which no line has.
        [[gnu::always_inline]] KeyId idOf(std::uint64_t line) const
        {
            return m_slots[placeOf(line / groupSize)].firstId + static_cast<KeyId>(line % groupSize);
        }

    private:
        friend class LineNumbers;

        [[gnu::always_inline]] std::size_t placeOf(std::uint64_t group) const
        {
            std::size_t at = (group + 1) * goldenRatioBits >> m_shift;
            while (m_slots[at].groupPlusOne != group + 1 && m_slots[at].groupPlusOne != 0)
                [[unlikely]] at = (at + 1) & UINT64_MAX >> m_shift;
            return at;
        }

        const Slot* m_slots = nullptr;
        unsigned m_shift = 0;
    };

    LineNumbers() { grow(); }

    /// Never 0.
    KeyId idOf(std::uint64_t line)
    {
        const KeyId id = m_finder.idOf(line);
        return id >= groupSize ? id : add(line / groupSize) + id;
    }
    Finder finder() const { return m_finder; }

    /// Every id so far is below this.
    std::size_t size() const { return m_nextId; }

private:
    struct Slot
    {
        /// 0 marks a free slot.
        std::uint64_t groupPlusOne;
        KeyId firstId;
    };

    KeyId add(std::uint64_t group);
    void grow();

    Column<Slot> m_slots;
    Finder m_finder;
    KeyId m_nextId = groupSize;
};

} // namespace cachescope
