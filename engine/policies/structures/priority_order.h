#pragma once

#include "engine/policies/simulator.h"
#include "engine/policies/structures/ring.h"

namespace cachescope {

/// Evicts the lowest priority; ties go to the least recently used, or with `TiesToNewest` to the most. `Rule` gives
/// `priority(age, count, id)`, which must not fall on a hit; the age is the last victim's priority.
///
/// Each cached key has an Entry with its current priority, and a Ticket, which is a copy that waits in a heap. A hit
/// updates only the entry, and the outdated ticket is replaced when it reaches the front. New keys mostly come in
/// rising order of priority, and their tickets then wait in a plain queue instead of the heap. A removed key leaves a
/// void ticket behind, which is dropped at the front or when there are too many.
template <typename Rule, bool TiesToNewest = false>
class PriorityOrder
{
public:
    using Priority = typename Rule::Priority;

    explicit PriorityOrder(const CacheSetup& setup)
        : m_rule(setup)
        , m_entries(setup.keyCount())
        , m_removedAt(setup.isKeyByKey ? setup.keyCount() : 0)
        , m_mostVoid(setup.isKeyByKey ? setup.mostResident() : 0)
        , m_inOrder(setup.mostResident() + m_mostVoid)
        , m_heap(setup.mostResident() + m_mostVoid + arity)
    {
    }

    bool touch(KeyId id)
    {
        Entry& entry = m_entries[id];
        if (entry.count == 0)
            return false;
        entry.priority = m_rule.priority(m_age, ++entry.count, id);
        entry.lastUse = ++m_clock;
        return true;
    }

    void insert(KeyId id) { insert(id, firstPriority(id)); }

    void insert(KeyId id, Priority priority, std::uint32_t count = 1)
    {
        m_entries[id] = {priority, ++m_clock, count};
        const Ticket ticket = ticketOf(id);
        if (m_inOrder.empty() || m_inOrder.back() < ticket)
            m_inOrder.push(ticket);
        else
            siftUp(m_heapSize++, ticket);
    }

    std::uint32_t countOf(KeyId id) const { return m_entries[id].count; }
    Priority priorityOf(KeyId id) const { return m_entries[id].priority; }
    Rule& rule() { return m_rule; }
    const Rule& rule() const { return m_rule; }
    bool contains(KeyId id) const { return m_entries[id].count != 0; }

    void remove(KeyId id)
    {
        m_entries[id] = {};
        m_removedAt[id] = m_clock;
        if (++m_void == m_mostVoid)
            dropVoidTickets();
    }

    /// Some key must be resident.
    KeyId nextVictim()
    {
        while (true) {
            const bool inQueue = m_heapSize == 0 || (!m_inOrder.empty() && m_inOrder.front() < m_heap[0]);
            const Ticket lowest = inQueue ? m_inOrder.front() : m_heap[0];
            m_entries.prefetch(m_inOrder.upcoming().id);
            if (m_entries[lowest.id].lastUse == lowest.lastUse) {
                m_isVictimInQueue = inQueue;
                return lowest.id;
            }
            if (isVoid(lowest)) {
                --m_void;
                dropLowest(inQueue);
            } else if (inQueue) {
                siftUp(m_heapSize++, ticketOf(m_inOrder.pop().id));
            } else {
                replaceTop(ticketOf(lowest.id));
            }
        }
    }

    /// `victim` is what nextVictim() has just given.
    void evict(KeyId victim)
    {
        dropLowest(m_isVictimInQueue);
        m_entries[victim].count = 0;
        m_age = m_entries[victim].priority;
    }

    /// The priority that a key would get if it were inserted now.
    Priority firstPriority(KeyId id) { return m_rule.priority(m_age, 1, id); }

    /// The weight of the residents whose priority is at most `limit`. The count stops once it reaches `enough`.
    template <typename Weights>
    std::uint64_t weightUpTo(Priority limit, std::uint64_t enough, const Weights& weights) const
    {
        std::uint64_t total = 0;
        const auto add = [&](const Ticket& ticket) {
            if (total >= enough || ticket.priority > limit)
                return false;
            total += m_entries[ticket.id].priority <= limit && !isVoid(ticket) ? weights(ticket.id) : 0;
            return true;
        };
        for (std::size_t at = 0; at < m_inOrder.size() && add(m_inOrder[at]);)
            ++at;
        // Walk the heap depth first, skipping the subtree of any ticket above the limit.
        for (std::size_t at = 0;;) {
            if (at < m_heapSize && add(m_heap[at])) {
                at = at * arity + 1;
                continue;
            }
            while (at > 0 && at % arity == 0)
                at = (at - 1) / arity;
            if (at++ == 0)
                break;
        }
        return total;
    }

    void prefetch(KeyId id) const { m_entries.prefetch(id); }

protected:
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
            const std::uint32_t tie = TiesToNewest ? ~lastUse : lastUse;
            if constexpr (sizeof(Priority) == sizeof(std::uint64_t))
                return __uint128_t{std::bit_cast<std::uint64_t>(priority)} << 64U | tie;
            else
                return std::uint64_t{priority} << 32U | tie;
        }
        bool operator<(const Ticket& other) const { return rank() < other.rank(); }
    };

    Column<Entry>& entries() { return m_entries; }
    Ring<Ticket>& inOrder() { return m_inOrder; }
    const Ring<Ticket>& inOrder() const { return m_inOrder; }
    std::uint32_t tick() { return ++m_clock; }

private:
    static constexpr std::size_t arity = 4;

    Ticket ticketOf(KeyId id) const { return {m_entries[id].priority, m_entries[id].lastUse, id}; }

    bool isVoid(const Ticket& ticket) const { return m_void > 0 && ticket.lastUse <= m_removedAt[ticket.id]; }

    void dropLowest(bool isInQueue)
    {
        if (isInQueue)
            m_inOrder.pop();
        else
            replaceTop(m_heap[--m_heapSize]);
    }

    void dropVoidTickets()
    {
        for (std::size_t left = m_inOrder.size(); left > 0; --left) {
            if (const Ticket ticket = m_inOrder.pop(); !isVoid(ticket))
                m_inOrder.push(ticket);
        }
        const std::size_t before = std::exchange(m_heapSize, 0);
        for (std::size_t at = 0; at < before; ++at) {
            if (!isVoid(m_heap[at]))
                siftUp(m_heapSize++, m_heap[at]);
        }
        m_void = 0;
    }

    void siftUp(std::size_t at, Ticket ticket)
    {
        for (; at > 0 && ticket < m_heap[(at - 1) / arity]; at = (at - 1) / arity)
            m_heap[at] = m_heap[(at - 1) / arity];
        m_heap[at] = ticket;
    }

    /// Replaces the heap's top. Most tickets belong near the bottom, so the gap is first moved all the way down, with
    /// no unpredictable branch, and the ticket then sifts up.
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
    Column<std::uint32_t> m_removedAt;
    std::size_t m_mostVoid;
    std::size_t m_void = 0;
    Ring<Ticket> m_inOrder;
    Column<Ticket> m_heap;
    std::size_t m_heapSize = 0;
    Priority m_age = 0;
    std::uint32_t m_clock = 0;
    bool m_isVictimInQueue = false;
};

/// The rule of plain LFU.
struct ByCount
{
    using Priority = std::uint32_t;

    explicit ByCount(const CacheSetup&) { }
    static Priority priority(Priority /*age*/, std::uint32_t count, KeyId) { return count; }
};

} // namespace cachescope
