// CACHEUS (Rodriguez et al., FAST 2021): LeCaR with other experts. Its LRU resists scans, by evicting only from a part
// for new and demoted keys, whose size adapts. Its LFU resists churn, by evicting the most recent of the least used.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/experts.h"
#include "engine/policies/structures/priority_order.h"

#include <numbers>

namespace cachescope {
namespace {

/// A learning rate that tunes itself. After each period it moves further the same way if its last move raised the hit
/// rate, and back if that move lowered it.
class LearningRate
{
public:
    explicit LearningRate(std::uint64_t period)
        : m_period(period)
        , m_first(std::clamp(std::sqrt(2 * std::numbers::ln2 / static_cast<double>(period)), lowest, 1.0))
        , m_rate(m_first)
    {
    }

    double value() const { return m_rate; }

    void count(bool hit, SeededRandom& random)
    {
        m_hits += hit ? 1 : 0;
        if (++m_accesses < m_period)
            return;
        // Less than a thousandth counts as no change.
        const long hitRate = std::lround(1000 * static_cast<double>(m_hits) / static_cast<double>(m_period));
        const long gain = hitRate - std::exchange(m_lastHitRate, hitRate);
        const long move = std::lround(1000 * m_rate) - std::exchange(m_lastRate, std::lround(1000 * m_rate));
        m_hits = m_accesses = 0;
        if (gain != 0 && move != 0) {
            m_rate *= 1 + static_cast<double>(gain > 0 ? move : -move) / 1000;
            m_badPeriods = 0;
        } else if ((gain < 0 || hitRate == 0) && ++m_badPeriods == 10) {
            m_rate = m_first;
            m_badPeriods = 0;
        } else if (gain < 0) {
            m_rate = m_rate == lowest ? 5 * lowest : m_rate * (random.below(2) == 0 ? 1.25 : 0.75);
        }
        m_rate = std::clamp(m_rate, lowest, 1.0);
    }

private:
    static constexpr double lowest = 0.001;

    std::uint64_t m_period;
    double m_first;
    double m_rate;
    long m_lastRate = 0;
    long m_lastHitRate = 0;
    std::uint64_t m_hits = 0;
    std::uint64_t m_accesses = 0;
    unsigned m_badPeriods = 0;
};

class Cacheus
{
public:
    explicit Cacheus(const CacheSetup& setup)
        : m_lists(setup.keyCount())
        , m_byCount(withRemoval(setup))
        , m_experts(setup, setup.share("ghost"))
        , m_rate(setup.capacity.amount)
        , m_entries(setup.keyCount())
        , m_capacity(setup.capacity.amount)
        , m_reusedShare(m_capacity - std::max<std::size_t>(1, setup.share("new")))
    {
    }

    bool touch(KeyId id)
    {
        const bool hit = m_byCount.touch(id);
        m_rate.count(hit, m_experts.random());
        if (!hit)
            return false;
        if (m_entries[id].isDemoted)
            m_reusedShare = std::min(m_capacity - 1, m_reusedShare + step(m_newVictims, m_demoted));
        undemote(id);
        m_lists.moveToNewest(Reused, id);
        if (m_lists.size(Reused) > m_reusedShare)
            demoteOldest();
        return true;
    }

    void prepareFor(KeyId id)
    {
        m_blamed = m_experts.recall(id);
        if (m_blamed == Expert::Recency && m_entries[id].isNew) {
            const std::size_t by = step(m_demoted, --m_newVictims);
            m_reusedShare = std::max<std::size_t>(m_reusedShare - std::min(by, m_reusedShare), 1);
        }
        if (m_blamed != Expert::None)
            m_experts.penalize(m_blamed, m_rate.value());
    }

    void insert(KeyId id)
    {
        const bool returns = m_blamed != Expert::None;
        const std::uint32_t count = returns ? m_entries[id].count + 1 : 1;
        m_byCount.insert(id, count, count);
        m_entries[id] = {.count = 0, .isNew = !returns, .isDemoted = false};
        m_lists.pushNewest(returns ? Reused : Exposed, id);
        while (m_lists.size(Reused) > m_reusedShare)
            demoteOldest();
    }

    KeyId nextVictim()
    {
        return m_experts.choose(m_lists.oldest(m_lists.size(Exposed) > 0 ? Exposed : Reused), m_byCount.nextVictim());
    }

    void evict(KeyId id)
    {
        const bool byRecency = m_experts.followed() == Expert::Recency;
        m_entries[id].count = m_byCount.countOf(id);
        if (byRecency)
            m_byCount.remove(id);
        else
            m_byCount.evict(id);
        undemote(id);
        m_lists.remove(id);
        const std::optional<KeyId> forgotten = m_experts.remember(id);
        m_newVictims += byRecency && m_entries[id].isNew ? 1 : 0;
        m_newVictims -= byRecency && forgotten && m_entries[*forgotten].isNew ? 1 : 0;
    }

    bool contains(KeyId id) const { return m_byCount.contains(id); }

    void remove(KeyId id)
    {
        m_byCount.remove(id);
        undemote(id);
        m_lists.remove(id);
    }

    void prefetch(KeyId id) const
    {
        m_lists.prefetch(id);
        m_byCount.prefetch(id);
        m_experts.prefetch(id);
        m_entries.prefetch(id);
    }

private:
    /// Reused is the paper's list R. Exposed is its SR, which holds new and demoted keys and gives the LRU victims.
    enum class List : std::uint8_t { None, Reused, Exposed, Count };
    using enum List;

    struct Entry
    {
        /// The key's use count when it was evicted.
        std::uint32_t count;
        /// The key was in neither expert's history of victims when it entered.
        bool isNew;
        bool isDemoted;
    };

    /// How far to move the boundary between the lists: `others / own`, rounded, and at least 1.
    static std::size_t step(std::size_t others, std::size_t own)
    {
        own = std::max<std::size_t>(own, 1);
        return std::max<std::size_t>(1, (2 * others + own) / (2 * own));
    }

    void demoteOldest()
    {
        const KeyId id = m_lists.oldest(Reused);
        m_lists.moveToNewest(Exposed, id);
        m_entries[id].isDemoted = true;
        ++m_demoted;
    }

    void undemote(KeyId id) { m_demoted -= std::exchange(m_entries[id].isDemoted, false) ? 1 : 0; }

    IdLists<List> m_lists;
    PriorityOrder<ByCount, true> m_byCount;
    Experts m_experts;
    LearningRate m_rate;
    Column<Entry> m_entries;
    std::size_t m_capacity;
    std::size_t m_reusedShare;
    std::size_t m_demoted = 0;
    /// How many of the recency expert's remembered victims have `isNew` set.
    std::size_t m_newVictims = 0;
    /// The expert that evicted the key now entering, if either remembers it.
    Expert m_blamed = Expert::None;
};

} // namespace

std::unique_ptr<Simulator> policies::cacheus(const CacheSetup& setup)
{
    return makeCounting<Cacheus>(setup);
}

} // namespace cachescope
