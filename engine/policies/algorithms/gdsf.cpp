// Greedy-Dual-Size-Frequency (Cherkasova, HP Labs, 1998): priority = age + count / size. Many small objects earn more
// hits than one large one. A newcomer is ranked before room is made, and stays out if it would be among the victims.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/priority_order.h"

namespace cachescope {
namespace {

class ByCountPerByte
{
public:
    using Priority = double;

    explicit ByCountPerByte(const CacheSetup& setup)
        : m_sizes(setup)
    {
    }

    Priority priority(Priority age, std::uint32_t count, KeyId id) const
    {
        return age + count / static_cast<double>(std::max<std::uint64_t>(m_sizes(id), 1));
    }

private:
    ByteWeights m_sizes;
};

template <typename Weights>
class Gdsf
{
public:
    explicit Gdsf(const CacheSetup& setup)
        : m_order(setup)
        , m_weights(setup)
        , m_capacity(setup.capacity.amount)
        , m_free(m_capacity)
    {
    }

    bool access(KeyId id)
    {
        if (m_order.touch(id))
            return true;
        const std::uint64_t weight = m_weights(id);
        if (weight > m_capacity)
            return false;
        const double priority = m_order.firstPriority(id);
        if (m_free < weight) {
            // As the most recently used, the newcomer wins ties.
            KeyId victim = m_order.nextVictim();
            const std::uint64_t needed = weight - m_free;
            if (m_order.priorityOf(victim) > priority || (m_weights(victim) < needed && !outranks(priority, needed)))
                return false;
            for (;; victim = m_order.nextVictim()) {
                m_order.evict(victim);
                m_free += m_weights(victim);
                if (m_free >= weight)
                    break;
            }
        }
        m_free -= weight;
        m_order.insert(id, priority);
        if (priority <= m_refused.priority)
            m_refused.mostWeight = std::min(m_refused.mostWeight, m_capacity - weight) + weight;
        return false;
    }

    std::optional<KeyId> victimFor(KeyId id)
    {
        const bool evicts = m_free < m_weights(id) && m_weights(id) <= m_capacity;
        return evicts ? std::optional(m_order.nextVictim()) : std::nullopt;
    }

    bool contains(KeyId id) const { return m_order.contains(id); }

    void remove(KeyId id)
    {
        m_order.remove(id);
        m_free += m_weights(id);
    }

    void prefetch(KeyId id) const
    {
        m_order.prefetch(id);
        m_weights.prefetch(id);
    }

private:
    /// Remembers a refusal: the cached objects with a priority up to `priority` weigh at most `mostWeight` together.
    /// Only an insertion can raise that weight.
    struct Bound
    {
        double priority = -1;
        std::uint64_t mostWeight = 0;
    };

    bool outranks(double priority, std::uint64_t needed)
    {
        // A refusal evicts nothing, so without m_refused each large object would add up the same cached objects again.
        if (priority <= m_refused.priority && m_refused.mostWeight < needed)
            return false;
        const std::uint64_t below = m_order.weightUpTo(priority, needed, m_weights);
        if (below < needed)
            m_refused = {priority, below};
        return below >= needed;
    }

    PriorityOrder<ByCountPerByte> m_order;
    Weights m_weights;
    std::uint64_t m_capacity;
    std::uint64_t m_free;
    Bound m_refused;
};

} // namespace

std::unique_ptr<Simulator> policies::gdsf(const CacheSetup& setup)
{
    // With no large objects to keep out, refusals would only freeze the cache once every resident had been hit.
    if (!setup.excerpt.trace->info().isSized)
        return lfuda(setup);
    return makeWeighted<Gdsf>(setup);
}

} // namespace cachescope
