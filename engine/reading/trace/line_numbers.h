#pragma once

#include "engine/core/column.h"
#include "engine/core/hashing.h"
#include "engine/core/units.h"

namespace cachescope {

/// Gives cache lines small ids. 64 neighbouring lines share an entry, which keeps the table small enough for the host's
/// cache.
class LineNumbers
{
public:
    static constexpr std::uint32_t groupSize = 64;

    LineNumbers() { grow(); }

    /// Never 0.
    KeyId idOf(std::uint64_t line)
    {
        const std::uint64_t group = line / groupSize;
        const Slot& slot = m_slots[group * goldenRatioBits >> m_shift];
        const KeyId first = slot.group == group && slot.firstId != 0 ? slot.firstId : findOrAdd(group);
        return first + static_cast<KeyId>(line % groupSize);
    }

    /// Like idOf(), but adds nothing. A line that is far from all that were numbered gets an id that no line has.
    KeyId find(std::uint64_t line) const
    {
        const std::uint64_t group = line / groupSize;
        const Slot& slot = m_slots[group * goldenRatioBits >> m_shift];
        return (slot.group == group ? slot : m_slots[placeOf(group)]).firstId + static_cast<KeyId>(line % groupSize);
    }

    /// Every id so far is below this.
    std::size_t size() const { return m_nextId; }

private:
    struct Slot
    {
        std::uint64_t group;
        KeyId firstId;
    };

    std::size_t placeOf(std::uint64_t group) const;
    KeyId findOrAdd(std::uint64_t group);
    void grow();

    Column<Slot> m_slots;
    unsigned m_shift = 64;
    KeyId m_nextId = groupSize;
};

} // namespace cachescope
