// LRU-K (O'Neil, O'Neil and Weikum, SIGMOD 1993): evict the key whose K-th latest use is the oldest. Those with fewer
// uses go first, in LRU order. A victim's uses are remembered for a while, or a new key could never collect K.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/priority_order.h"
#include "engine/policies/structures/weighed_lists.h"

namespace cachescope {
namespace {

class ByKthLatestUse
{
public:
    using Priority = std::uint32_t;

    explicit ByKthLatestUse(const CacheSetup& setup)
        : m_k(setup.count("k"))
        , m_times(setup.keyCount() * m_k)
    {
    }

    /// Records a use of the key, and returns the time of its K-th latest use.
    Priority priority(Priority /*age*/, std::uint32_t /*count*/, KeyId id)
    {
        Priority carried = ++m_clock;
        for (Priority& time : timesOf(id))
            std::swap(time, carried);
        return timesOf(id).back();
    }

    void forget(KeyId id) { std::ranges::fill(timesOf(id), 0); }
    void prefetch(KeyId id) const { m_times.prefetch(id * m_k); }

private:
    /// The times of the key's last K uses, the latest first. 0 stands for a use that it has not had.
    std::span<Priority> timesOf(KeyId id) { return {&m_times[id * m_k], m_k}; }

    std::size_t m_k;
    Column<Priority> m_times;
    Priority m_clock = 0;
};

template <typename Weights>
class LruK : public PriorityOrder<ByKthLatestUse>
{
public:
    explicit LruK(const CacheSetup& setup)
        : PriorityOrder(setup)
        , m_ghosts(setup)
        , m_ghostShare(setup.share("ghost"))
    {
    }

    void prepareFor(KeyId id)
    {
        if (m_ghosts.listOf(id) == Listed::Yes)
            m_ghosts.remove(id);
    }

    void evict(KeyId id)
    {
        PriorityOrder::evict(id);
        m_ghosts.pushNewest(Listed::Yes, id);
        m_ghosts.trim(Listed::Yes, m_ghostShare, [this](KeyId old) { rule().forget(old); });
    }

    void remove(KeyId id)
    {
        PriorityOrder::remove(id);
        rule().forget(id);
    }

    void prefetch(KeyId id) const
    {
        PriorityOrder::prefetch(id);
        rule().prefetch(id);
        m_ghosts.prefetch(id);
    }

private:
    WeighedLists<Listed, Weights> m_ghosts;
    std::uint64_t m_ghostShare;
};

} // namespace

std::unique_ptr<Simulator> policies::lruK(const CacheSetup& setup)
{
    return makeWeighing<LruK>(setup);
}

} // namespace cachescope
