#include "engine/reading/trace/line_numbers.h"

#include "engine/core/errors.h"
#include "engine/core/limits.h"

#include <bit>

namespace cachescope {

KeyId LineNumbers::add(std::uint64_t group)
{
    if (m_nextId >= limits::distinctKeys)
        throw ResourceError("the trace's addresses are too scattered to be numbered; limit the records",
                            {Setting::Limit});
    const KeyId first = std::exchange(m_nextId, m_nextId + groupSize);
    m_slots[m_finder.placeOf(group)] = {group + 1, first};
    if (m_nextId / groupSize > m_slots.size() / 4)
        grow();
    return first;
}

void LineNumbers::grow()
{
    const Column<Slot> old = std::exchange(m_slots, Column<Slot>(std::max<std::size_t>(2 * m_slots.size(), 16384)));
    m_finder.m_slots = m_slots.data();
    m_finder.m_shift = 64 - static_cast<unsigned>(std::countr_zero(m_slots.size()));
    for (const Slot& slot : old) {
        if (slot.firstId != 0)
            m_slots[m_finder.placeOf(slot.groupPlusOne - 1)] = slot;
    }
}

} // namespace cachescope
