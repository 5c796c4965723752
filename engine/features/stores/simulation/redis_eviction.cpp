// Redis's policies, as its manual's "Key eviction" describes them: each eviction scores a few keys
// drawn at random, adds them to a pool of the best candidates so far, and takes the pool's best. A score is not brought
// up to date while it waits there.
#include "engine/features/stores/simulation/redis_eviction.h"

#include "engine/core/hashing.h"
#include "engine/core/text.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/resident_set.h"

namespace cachescope {
namespace {

/// Scores a key by its idle time, in whole seconds as on the server. For a trace without times, the clock counts uses
/// instead.
class IdleTime
{
public:
    using Mark = std::uint32_t;

    explicit IdleTime(const CacheSetup& setup)
        : m_now(setup.now)
    {
    }

    Mark first() { return m_now ? clock() : ++m_uses; }
    Mark afterUse(Mark, SeededRandom&) { return first(); }
    std::uint32_t score(Mark mark) const { return clock() - mark; }

private:
    Mark clock() const { return m_now ? static_cast<Mark>(*m_now / std::chrono::seconds(1)) : m_uses; }

    const Duration* m_now;
    Mark m_uses = 0;
};

/// Scores a key by how seldom it is used. Its 8-bit counter rises with a probability that falls as it grows (Morris,
/// 1978), and drops by one for each `decay` minutes that the key is idle.
class Rarity
{
public:
    struct Mark
    {
        std::uint16_t minute;
        std::uint8_t count;
    };

    explicit Rarity(const CacheSetup& setup)
        : m_now(setup.now)
        , m_logFactor(setup.parameters["log-factor"])
        , m_decayMinutes(static_cast<unsigned>(setup.parameters["decay"]))
    {
    }

    Mark first() const { return {minute(), firstCount}; }

    Mark afterUse(Mark mark, SeededRandom& random) const
    {
        const unsigned count = decayed(mark);
        const double odds = (count - std::min<unsigned>(count, firstCount)) * m_logFactor + 1;
        return {minute(), static_cast<std::uint8_t>(count + (count < UINT8_MAX && random.unit() * odds < 1 ? 1 : 0))};
    }

    std::uint32_t score(Mark mark) const { return UINT8_MAX - decayed(mark); }

private:
    static constexpr std::uint8_t firstCount = 5;

    std::uint16_t minute() const { return m_now ? static_cast<std::uint16_t>(*m_now / std::chrono::minutes(1)) : 0; }

    unsigned decayed(Mark mark) const
    {
        const unsigned idle = static_cast<std::uint16_t>(minute() - mark.minute);
        return idle == 0 || m_decayMinutes == 0 ? mark.count
                                                : mark.count - std::min<unsigned>(mark.count, idle / m_decayMinutes);
    }

    const Duration* m_now;
    double m_logFactor;
    unsigned m_decayMinutes;
};

/// Scores a key by how soon it expires, to a tenth of a second.
class Deadline
{
public:
    using Mark = std::uint32_t;

    explicit Deadline(const CacheSetup&) { }

    static Mark of(Duration deadline)
    {
        return static_cast<Mark>(std::min<std::int64_t>(deadline / std::chrono::milliseconds(100), UINT32_MAX));
    }
    static Mark first() { return UINT32_MAX; }
    static Mark afterUse(Mark mark, SeededRandom&) { return mark; }
    static std::uint32_t score(Mark mark) { return UINT32_MAX - mark; }
};

template <typename Scoring>
class PooledSamples : public ResidentSet<>
{
public:
    /// If `isRandom`, the victim is the first key that is drawn.
    explicit PooledSamples(const CacheSetup& setup, bool isRandom = false)
        : ResidentSet(setup)
        , m_scoring(setup)
        , m_marks(setup.keyCount())
        , m_random(setup.seed)
        , m_samples(setup.count("samples"))
        , m_isRandom(isRandom)
    {
    }

    bool touch(KeyId id)
    {
        if (contains(id))
            markUse(id);
        return contains(id);
    }

    void insert(KeyId id)
    {
        add({id});
        markFirstUse(id);
    }

    /// These three also serve for a key that is cached, but kept out of the draw.
    void markFirstUse(KeyId id) { m_marks[id] = m_scoring.first(); }
    void markUse(KeyId id) { m_marks[id] = m_scoring.afterUse(m_marks[id], m_random); }
    void markDeadline(KeyId id, Duration deadline)
    {
        if constexpr (std::same_as<Scoring, Deadline>)
            m_marks[id] = Deadline::of(deadline);
    }

    KeyId nextVictim()
    {
        if (m_isRandom)
            return (*this)[m_random.below(size())].id;
        while (true) {
            sample(m_samples, m_random, [this](BareSlot slot) { offer(slot.id); });
            while (m_pooled > 0) {
                if (const KeyId id = m_pool[--m_pooled].id; contains(id))
                    return id;
            }
        }
    }

    void evict(KeyId id) { remove(id); }

    void prefetch(KeyId id) const
    {
        ResidentSet::prefetch(id);
        m_marks.prefetch(id);
    }

private:
    struct Candidate
    {
        std::uint32_t score;
        KeyId id;
    };

    void offer(KeyId id)
    {
        const Candidate candidate{m_scoring.score(m_marks[id]), id};
        Candidate* const first = m_pool.data();
        Candidate* const place = std::find_if(first, first + m_pooled,
                                              [&](const Candidate& other) { return other.score >= candidate.score; });
        if (m_pooled < m_pool.size()) {
            std::copy_backward(place, first + m_pooled, first + m_pooled + 1);
            *place = candidate;
            ++m_pooled;
        } else if (place != first) {
            *std::copy(first + 1, place, first) = candidate;
        }
    }

    Scoring m_scoring;
    Column<typename Scoring::Mark> m_marks;
    SeededRandom m_random;
    std::size_t m_samples;
    bool m_isRandom;
    /// The eviction candidates, by rising score.
    std::array<Candidate, 16> m_pool{};
    std::size_t m_pooled = 0;
};

/// Which keys a policy may evict.
enum class Evictable : std::uint8_t { All, WithTtl, None };

/// A cache that may evict only some of its keys. With none of those left, it refuses what does not fit.
template <typename Scoring>
class SparingCache final : public Cache
{
public:
    SparingCache(const CacheSetup& setup, Evictable evictable, bool isRandom = false)
        : m_order(setup, isRandom)
        , m_evictable(evictable)
        , m_sizes(setup.capacity.unit == Unit::Bytes ? setup.excerpt.sizes.get() : nullptr)
        , m_isHeld(setup.keyCount())
        , m_capacity(setup.capacity.amount)
        , m_free(m_capacity)
    {
    }

    bool access(KeyId id) override
    {
        if (m_isHeld[id]) {
            m_order.markUse(id);
            return true;
        }
        while (const std::optional<KeyId> victim = m_chosen ? m_chosen : victimFor(id))
            remove(*victim);
        if (m_free < weightOf(id))
            return false;
        m_free -= weightOf(id);
        m_isHeld[id] = true;
        m_order.markFirstUse(id);
        if (m_evictable == Evictable::All)
            m_order.add({id});
        return false;
    }

    std::optional<KeyId> victimFor(KeyId id) override
    {
        const bool evicts = m_free < weightOf(id) && weightOf(id) <= m_capacity && m_order.size() > 0;
        return m_chosen = evicts ? std::optional(m_order.nextVictim()) : std::nullopt;
    }

    void remove(KeyId id) override
    {
        if (m_order.contains(id))
            m_order.remove(id);
        m_isHeld[id] = false;
        m_free += weightOf(id);
        m_chosen.reset();
    }

    void noteDeadline(KeyId id, std::optional<Duration> deadline) override
    {
        if (m_evictable != Evictable::WithTtl)
            return;
        m_order.markDeadline(id, deadline.value_or(Duration::max()));
        if (deadline && !m_order.contains(id))
            m_order.add({id});
        else if (!deadline && m_order.contains(id))
            m_order.remove(id);
    }

    bool contains(KeyId id) const override { return m_isHeld[id]; }
    void prefetch(KeyId id) const override { m_order.prefetch(id); }

private:
    std::uint64_t weightOf(KeyId id) const { return m_sizes ? (*m_sizes)[id] : 1; }

    /// It holds the keys that may be evicted.
    PooledSamples<Scoring> m_order;
    Evictable m_evictable;
    /// Null if the capacity counts keys.
    const ObjectSizes* m_sizes;
    Column<bool> m_isHeld;
    std::uint64_t m_capacity;
    std::uint64_t m_free;
    /// The key that victimFor() named, which the next eviction takes.
    std::optional<KeyId> m_chosen;
};

template <typename Scoring>
std::unique_ptr<Simulator> makeSampling(const CacheSetup& setup)
{
    if (setup.count("volatile") == 1)
        return std::make_unique<SparingCache<Scoring>>(setup, Evictable::WithTtl);
    return makeEvicting<PooledSamples<Scoring>>(setup);
}

} // namespace

std::unique_ptr<Simulator> policies::redisLru(const CacheSetup& setup)
{
    return makeSampling<IdleTime>(setup);
}

std::unique_ptr<Simulator> policies::redisLfu(const CacheSetup& setup)
{
    return makeSampling<Rarity>(setup);
}

std::unique_ptr<Simulator> policies::redisBasic(const CacheSetup& setup)
{
    const std::string rule = wordAmong(setup.count("rule"), basicRedisRules);
    const Evictable evictable =
        rule == "noeviction" ? Evictable::None : (rule.starts_with("volatile") ? Evictable::WithTtl : Evictable::All);
    return std::make_unique<SparingCache<Deadline>>(setup, evictable, rule.ends_with("random"));
}

} // namespace cachescope
