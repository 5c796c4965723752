#include "engine/reading/trace/line_numbers.h"

#include "engine/core/errors.h"
#include "engine/core/limits.h"

#include <bit>

namespace cachescope {

std::size_t LineNumbers::placeOf(std::uint64_t group) const
{
    std::size_t at = group * goldenRatioBits >> m_shift;
    while (m_slots[at].firstId != 0 && m_slots[at].group != group)
        at = (at + 1) & (m_slots.size() - 1);
    return at;
}

KeyId LineNumbers::findOrAdd(std::uint64_t group)
{
    Slot& slot = m_slots[placeOf(group)];
    if (slot.firstId != 0)
        return slot.firstId;
    if (m_nextId >= limits::distinctKeys)
        throw ResourceError("the trace's addresses are too scattered to be numbered; limit the records",
                            {Setting::Limit});
    const KeyId first = std::exchange(m_nextId, m_nextId + groupSize);
    slot = {group, first};
    if (m_nextId / groupSize > m_slots.size() / 4)
        grow();
    return first;
}

void LineNumbers::grow()
{
    const Column<Slot> old = std::exchange(m_slots, Column<Slot>(std::max<std::size_t>(2 * m_slots.size(), 16384)));
    m_shift = 64 - static_cast<unsigned>(std::countr_zero(m_slots.size()));
    for (const Slot& slot : old) {
        if (slot.firstId != 0)
            m_slots[placeOf(slot.group)] = slot;
    }
}

} // namespace cachescope
