#pragma once

#include "engine/policies/simulator.h"

namespace cachescope {

/// The part that most policies share: admit every object that fits, and evict until it does. `Order` picks the victims
/// with `bool touch(KeyId)`, true if resident, `KeyId evict()`, and `insert`, `contains`, `remove` and `prefetch`.
template <typename Order, typename Weights>
class EvictingCache
{
public:
    explicit EvictingCache(const CacheSetup& setup)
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
        while (m_free < weight)
            m_free += m_weights(m_order.evict());
        m_free -= weight;
        m_order.insert(id);
        return false;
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
    Order m_order;
    Weights m_weights;
    std::uint64_t m_capacity;
    std::uint64_t m_free;
};

template <typename Order>
struct CacheWith
{
    template <typename Weights>
    using Type = EvictingCache<Order, Weights>;
};

template <typename Order, typename DrivenOrder = Order>
std::unique_ptr<Simulator> makeEvicting(const CacheSetup& setup)
{
    return makeWeighted<CacheWith<Order>::template Type, CacheWith<DrivenOrder>::template Type>(setup);
}

} // namespace cachescope
