#pragma once

#include "engine/core/column.h"
#include "engine/core/units.h"

#include <algorithm>

namespace cachescope {

/// Keys by the time at which to look at them again, earliest first.
class Deadlines
{
public:
    struct Entry
    {
        Duration time;
        KeyId id;
    };

    bool hasDue(Duration now) const { return m_earliest <= now; }

    void add(Entry entry)
    {
        m_heap.growTo(m_size + 1);
        m_heap[m_size++] = entry;
        std::push_heap(m_heap.data(), m_heap.data() + m_size, IsLater());
        m_earliest = m_heap[0].time;
    }

    Entry takeEarliest()
    {
        std::pop_heap(m_heap.data(), m_heap.data() + m_size--, IsLater());
        m_earliest = m_size > 0 ? m_heap[0].time : Duration::max();
        return m_heap[m_size];
    }

private:
    struct IsLater
    {
        bool operator()(const Entry& one, const Entry& other) const { return one.time > other.time; }
    };

    Column<Entry> m_heap;
    std::size_t m_size = 0;
    Duration m_earliest = Duration::max();
};

} // namespace cachescope
