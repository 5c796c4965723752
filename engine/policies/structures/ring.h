#pragma once

#include "engine/core/column.h"

#include <bit>

namespace cachescope {

/// A first-in, first-out queue that never holds more than a known number of elements.
template <typename T>
class Ring
{
public:
    explicit Ring(std::size_t most)
        : m_slots(std::bit_ceil(most + 1))
        , m_mask(m_slots.size() - 1)
    {
    }

    bool empty() const { return m_front == m_back; }
    std::size_t size() const { return m_back - m_front; }
    const T& front() const { return m_slots[m_front & m_mask]; }
    const T& operator[](std::size_t fromFront) const { return m_slots[(m_front + fromFront) & m_mask]; }
    const T& back() const { return m_slots[(m_back - 1) & m_mask]; }
    /// An element that will soon be at the front, for prefetching. In a short queue it is a stale or zero element.
    const T& upcoming() const { return m_slots[(m_front + 8) & m_mask]; }

    void push(const T& value) { m_slots[m_back++ & m_mask] = value; }
    T pop() { return m_slots[m_front++ & m_mask]; }

    /// If `does`, pops one element and pushes `value`, with no branch. `value` is written either way, which is safe
    /// since one slot is always spare.
    void shiftIf(bool does, const T& value)
    {
        m_slots[m_back & m_mask] = value;
        m_back += static_cast<std::size_t>(does);
        m_front += static_cast<std::size_t>(does);
    }

private:
    Column<T> m_slots;
    std::size_t m_mask;
    std::size_t m_front = 0;
    std::size_t m_back = 0;
};

} // namespace cachescope
