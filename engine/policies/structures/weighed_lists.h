#pragma once

#include "engine/policies/simulator.h"
#include "engine/policies/structures/id_lists.h"

namespace cachescope {

/// IdLists that also keep the total weight of each list, in items or in bytes.
template <typename List, typename Weights>
class WeighedLists : private IdLists<List>
{
    using Lists = IdLists<List>;

public:
    explicit WeighedLists(const CacheSetup& setup)
        : Lists(setup.keyCount())
        , m_weights(setup)
    {
    }

    using Lists::after;
    using Lists::listOf;
    using Lists::oldest;
    using Lists::prefetch;

    bool isEmpty(List list) const { return Lists::size(list) == 0; }
    std::uint64_t weightOf(KeyId id) const { return m_weights(id); }
    std::uint64_t weight(List list) const
    {
        return countsItems ? Lists::size(list) : m_totals[static_cast<std::size_t>(list)];
    }

    void pushNewest(List list, KeyId id)
    {
        if constexpr (!countsItems)
            m_totals[static_cast<std::size_t>(list)] += m_weights(id);
        Lists::pushNewest(list, id);
    }

    void remove(KeyId id)
    {
        if constexpr (!countsItems)
            m_totals[static_cast<std::size_t>(listOf(id))] -= m_weights(id);
        Lists::remove(id);
    }

    void moveToNewest(List list, KeyId id)
    {
        remove(id);
        pushNewest(list, id);
    }

    /// Moves the oldest of one list to another until the first weighs at most `limit`.
    void spill(List from, std::uint64_t limit, List to)
    {
        while (weight(from) > limit)
            moveToNewest(to, oldest(from));
    }

    /// Drops the oldest until the list weighs at most `limit`, and shows each to `forget`.
    template <typename Forget>
    void trim(List list, std::uint64_t limit, const Forget& forget)
    {
        while (weight(list) > limit) {
            forget(oldest(list));
            remove(oldest(list));
        }
    }

private:
    static constexpr bool countsItems = std::is_same_v<Weights, ItemWeights>;

    Weights m_weights;
    std::array<std::uint64_t, static_cast<std::size_t>(List::Count)> m_totals{};
};

} // namespace cachescope
