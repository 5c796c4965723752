// LeCaR (Vietri et al., HotStorage 2018): LRU and LFU as two experts. The sooner a victim returns, the more weight its
// expert loses.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/experts.h"
#include "engine/policies/structures/priority_order.h"
#include "engine/policies/structures/recency_order.h"

namespace cachescope {
namespace {

class Lecar : public RecencyOrder
{
public:
    explicit Lecar(const CacheSetup& setup)
        : RecencyOrder(setup)
        , m_byCount(withRemoval(setup))
        , m_experts(setup, setup.share("ghost"))
        , m_evictedAt(setup.keyCount())
        , m_evictedWith(setup.count("counts") == 1 ? setup.keyCount() : 0)
        , m_rate(setup.parameters["rate"])
        , m_logDiscount(std::log(0.005) / static_cast<double>(setup.capacity.amount))
    {
    }

    bool touch(KeyId id)
    {
        ++m_clock;
        return RecencyOrder::touch(id) && m_byCount.touch(id);
    }

    void prepareFor(KeyId id)
    {
        const Expert expert = m_experts.recall(id);
        if (expert != Expert::None)
            m_experts.penalize(expert, m_rate * std::exp(m_logDiscount * (m_clock - m_evictedAt[id])));
        m_nextCount = expert == Expert::None || m_evictedWith.empty() ? 1 : m_evictedWith[id] + 1;
    }

    void insert(KeyId id)
    {
        RecencyOrder::insert(id);
        m_byCount.insert(id, m_nextCount, m_nextCount);
    }

    KeyId nextVictim() { return m_experts.choose(m_list.oldest(Listed::Yes), m_byCount.nextVictim()); }

    void evict(KeyId id)
    {
        RecencyOrder::remove(id);
        if (!m_evictedWith.empty())
            m_evictedWith[id] = m_byCount.countOf(id);
        if (m_experts.followed() == Expert::Recency)
            m_byCount.remove(id);
        else
            m_byCount.evict(id);
        m_experts.remember(id);
        m_evictedAt[id] = m_clock;
        if (m_list.size(Listed::Yes) > 0)
            prefetch(m_list.oldest(Listed::Yes));
    }

    void remove(KeyId id)
    {
        RecencyOrder::remove(id);
        m_byCount.remove(id);
    }

    void prefetch(KeyId id) const
    {
        RecencyOrder::prefetch(id);
        m_byCount.prefetch(id);
        m_experts.prefetch(id);
        m_evictedAt.prefetch(id);
    }

private:
    PriorityOrder<ByCount> m_byCount;
    Experts m_experts;
    Column<std::uint32_t> m_evictedAt;
    /// The count that each key had then. Empty if a returning key starts anew.
    Column<std::uint32_t> m_evictedWith;
    std::uint32_t m_nextCount = 1;
    double m_rate;
    double m_logDiscount;
    std::uint32_t m_clock = 0;
};

} // namespace

std::unique_ptr<Simulator> policies::lecar(const CacheSetup& setup)
{
    return makeCounting<Lecar>(setup);
}

} // namespace cachescope
