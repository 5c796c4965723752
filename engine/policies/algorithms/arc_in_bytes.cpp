// ARC for objects of any size, by the rule of ZFS as illumos has it: the lists are weighed in bytes, and a hit in a
// ghost list moves the target by the object's size, times the ratio of the two ghost lists.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/weighed_lists.h"

namespace cachescope {
namespace {

class ArcInBytes
{
public:
    explicit ArcInBytes(const CacheSetup& setup)
        : m_lists(setup)
        , m_capacity(setup.capacity.amount)
        , m_target(m_capacity / 2)
    {
    }

    bool touch(KeyId id)
    {
        if (contains(id))
            m_lists.moveToNewest(Frequent, id);
        return contains(id);
    }

    void prepareFor(KeyId id)
    {
        const List ghost = m_lists.listOf(id);
        if (ghost == None)
            return;
        const std::uint64_t other = m_lists.weight(ghost == RecentGhost ? FrequentGhost : RecentGhost);
        const std::uint64_t ratio = other / std::max<std::uint64_t>(1, m_lists.weight(ghost));
        const std::uint64_t step = m_lists.weightOf(id) * std::clamp<std::uint64_t>(ratio, 1, 10);
        const std::uint64_t least = m_capacity / 16;
        if (ghost == RecentGhost)
            m_target += std::min(step, m_capacity - least - m_target);
        else
            m_target -= std::min(step, m_target - least);
    }

    void insert(KeyId id)
    {
        if (m_lists.listOf(id) == None)
            m_lists.pushNewest(Recent, id);
        else
            m_lists.moveToNewest(Frequent, id);
        m_lists.trim(RecentGhost, m_capacity - m_lists.weight(Recent), [](KeyId) {});
        m_lists.trim(FrequentGhost, m_capacity - m_lists.weight(RecentGhost), [](KeyId) {});
    }

    KeyId nextVictim() const
    {
        return m_lists.oldest(m_lists.weight(Recent) > m_target || m_lists.isEmpty(Frequent) ? Recent : Frequent);
    }

    void evict(KeyId id) { m_lists.moveToNewest(m_lists.listOf(id) == Recent ? RecentGhost : FrequentGhost, id); }
    bool contains(KeyId id) const { return m_lists.listOf(id) == Recent || m_lists.listOf(id) == Frequent; }
    void remove(KeyId id) { m_lists.remove(id); }
    void prefetch(KeyId id) const { m_lists.prefetch(id); }

private:
    enum class List : std::uint8_t { None, Recent, Frequent, RecentGhost, FrequentGhost, Count };
    using enum List;

    WeighedLists<List, ByteWeights> m_lists;
    std::uint64_t m_capacity;
    /// The weight that Recent should have.
    std::uint64_t m_target;
};

} // namespace

std::unique_ptr<Simulator> policies::arcInBytes(const CacheSetup& setup)
{
    return makeSimulator<EvictingCache<ArcInBytes, ByteWeights>>(setup);
}

} // namespace cachescope
