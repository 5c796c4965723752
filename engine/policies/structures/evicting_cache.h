#pragma once

#include "engine/policies/simulator.h"

namespace cachescope {

/// An order with a branch-free path for a full cache in items. `isRoutine` says whether an access can take that path:
/// it is a hit, or a miss whose victim needs no search. `accessRoutinely` serves both cases with the same instructions.
template <typename Order>
concept HasRoutine = requires(Order order, KeyId id)
{
    order.isRoutine(id);
};

/// The part that most policies share: admit every object that fits, and evict until it does. `Order` has
/// - `bool touch(KeyId)`, true if resident, and `insert`, `contains`, `remove` and `prefetch`;
/// - `KeyId nextVictim()`, and `evict(KeyId)` for what that has just given;
/// - if it likes, `prepareFor(KeyId)`, called before room is made for a key, and `bool refuses(KeyId, bool needsRoom)`.
template <typename Order, typename Weights>
class EvictingCache
{
public:
    template <typename... More>
    explicit EvictingCache(const CacheSetup& setup, const More&... more)
        : m_order(setup, more...)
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
        if (staysOut(id, weight))
            return false;
        if constexpr (requires { m_order.prepareFor(id); })
            m_order.prepareFor(id);
        while (m_free < weight) {
            const KeyId victim = std::exchange(m_hasChosen, false) ? m_chosen : m_order.nextVictim();
            m_order.evict(victim);
            m_free += m_weights(victim);
        }
        m_free -= weight;
        m_order.insert(id);
        return false;
    }

    /// Gives the same result as access(), and is faster when hits and misses alternate unpredictably.
    bool accessWithFewBranches(KeyId id) requires std::same_as<Weights, ItemWeights> && HasRoutine<Order>
    {
        if (m_free == 0 && m_order.isRoutine(id)) [[likely]]
            return m_order.accessRoutinely(id);
        return access(id);
    }

    std::optional<KeyId> victimFor(KeyId id)
    {
        m_hasChosen = m_free < m_weights(id) && !staysOut(id, m_weights(id));
        return m_hasChosen ? std::optional(m_chosen = m_order.nextVictim()) : std::nullopt;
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
    bool staysOut(KeyId id, std::uint64_t weight) const
    {
        if constexpr (requires { m_order.refuses(id, true); })
            return weight > m_capacity || m_order.refuses(id, m_free < weight);
        else
            return weight > m_capacity;
    }

    Order m_order;
    Weights m_weights;
    std::uint64_t m_capacity;
    std::uint64_t m_free;
    /// The key that victimFor() named. The next eviction takes it, since asking the order again could draw another.
    KeyId m_chosen = 0;
    bool m_hasChosen = false;
};

template <typename Order>
struct CacheWith
{
    template <typename Weights>
    using Type = EvictingCache<Order, Weights>;
};

template <template <typename> typename Order>
struct CacheWeighing
{
    template <typename Weights>
    using Type = EvictingCache<Order<Weights>, Weights>;
};

template <typename Order, typename KeyByKeyOrder = Order>
std::unique_ptr<Simulator> makeEvicting(const CacheSetup& setup)
{
    return makeWeighted<CacheWith<Order>::template Type, CacheWith<KeyByKeyOrder>::template Type>(setup);
}

/// For an order that takes ItemWeights or ByteWeights.
template <template <typename> typename Order, template <typename> typename KeyByKeyOrder = Order>
std::unique_ptr<Simulator> makeWeighing(const CacheSetup& setup)
{
    return makeWeighted<CacheWeighing<Order>::template Type, CacheWeighing<KeyByKeyOrder>::template Type>(setup);
}

/// For an order that supports only capacities in items.
template <typename Order>
std::unique_ptr<Simulator> makeCounting(const CacheSetup& setup)
{
    return makeSimulator<EvictingCache<Order, ItemWeights>>(setup);
}

} // namespace cachescope
