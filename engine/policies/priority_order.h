#pragma once

#include "engine/policies/ring.h"
#include "engine/policies/simulator.h"

namespace cachescope {

/// Evicts the lowest priority; ties go to the least recently used. `Rule` gives `priority(age, count, id)`, which must
/// not fall on a hit; the age is the last victim's priority.
///
/// A hit only updates the key's own entry. The queued copy is then too low, which is found and put right when it
/// reaches the front. New keys mostly come in rising order, and then wait in a plain queue rather than in the heap.
template <typename Rule>
class PriorityOrder
{
public:
    explicit PriorityOrder(const CacheSetup& setup)
        : m_rule(setup)
        , m_entries(setup.keyCount())
        , m_inOrder(setup.mostResident())
        , m_heap(setup.mostResident() + arity)
    {
    }

    bool touch(KeyId id)
    {
        Entry& entry = m_entries[id];
        if (entry.count == 0)
            return false;
        use(entry, id);
        return true;
    }

    void insert(KeyId id)
    {
        use(m_entries[id], id);
        const Ticket ticket = ticketOf(id);
        if (m_inOrder.empty() || m_inOrder.back() < ticket)
            m_inOrder.push(ticket);
        else
            siftUp(m_heapSize++, ticket);
    }

    KeyId evict()
    {
        while (true) {
            const bool fromQueue = m_heapSize == 0 || (!m_inOrder.empty() && m_inOrder.front() < m_heap[0]);
            const Ticket lowest = fromQueue ? m_inOrder.pop() : m_heap[0];
            m_entries.prefetch(m_inOrder.upcoming().id);
            if (m_entries[lowest.id].lastUse == lowest.lastUse) {
                if (!fromQueue)
                    replaceTop(m_heap[--m_heapSize]);
                m_entries[lowest.id].count = 0;
                m_age = lowest.priority;
                return lowest.id;
            }
            if (fromQueue)
                siftUp(m_heapSize++, ticketOf(lowest.id));
            else
                replaceTop(ticketOf(lowest.id));
        }
    }

    void prefetch(KeyId id) const { m_entries.prefetch(id); }

private:
    using Priority = typename Rule::Priority;
    static constexpr std::size_t arity = 4;

    struct Entry
    {
        Priority priority;
        std::uint32_t lastUse;
        /// 0 unless resident.
        std::uint32_t count;
    };

    struct Ticket
    {
        Priority priority;
        std::uint32_t lastUse;
        KeyId id;

        /// Priorities are never negative, and such floating-point numbers order as their bits do.
        __uint128_t rank() const
        {
            if constexpr (sizeof(Priority) == sizeof(std::uint64_t))
                return __uint128_t{std::bit_cast<std::uint64_t>(priority)} << 64U | lastUse;
            else
                return std::uint64_t{priority} << 32U | lastUse;
        }
        bool operator<(const Ticket& other) const { return rank() < other.rank(); }
    };

    void use(Entry& entry, KeyId id)
    {
        entry.priority = m_rule.priority(m_age, ++entry.count, id);
        entry.lastUse = ++m_clock;
    }

    Ticket ticketOf(KeyId id) const { return {m_entries[id].priority, m_entries[id].lastUse, id}; }

    void siftUp(std::size_t at, Ticket ticket)
    {
        for (; at > 0 && ticket < m_heap[(at - 1) / arity]; at = (at - 1) / arity)
            m_heap[at] = m_heap[(at - 1) / arity];
        m_heap[at] = ticket;
    }

    /// Most tickets belong near the bottom, so the gap goes all the way down first, with no unpredictable branch.
    void replaceTop(Ticket ticket)
    {
        std::size_t at = 0;
        for (std::size_t first = 1; first < m_heapSize; first = at * arity + 1) {
            const std::size_t last = m_heapSize - 1;
            const auto lower = [&](std::size_t a, std::size_t b) { return a + (b - a) * (m_heap[b] < m_heap[a]); };
            const std::size_t lowest = lower(lower(first, std::min(first + 1, last)),
                                             lower(std::min(first + 2, last), std::min(first + 3, last)));
            m_heap[at] = m_heap[lowest];
            at = lowest;
        }
        siftUp(at, ticket);
        m_entries.prefetch(m_heap[0].id);
    }

    Rule m_rule;
    Column<Entry> m_entries;
    Ring<Ticket> m_inOrder;
    Column<Ticket> m_heap;
    std::size_t m_heapSize = 0;
    Priority m_age = 0;
    std::uint32_t m_clock = 0;
};

} // namespace cachescope
