// Redis's allkeys-lru and allkeys-lfu, as its manual's "Key eviction" describes them: each eviction scores a few keys
// drawn at random, adds them to a pool of the best candidates so far, and takes the pool's best. A score is not brought
// up to date while it waits there.
#include "engine/features/stores/simulation/redis_eviction.h"

#include "engine/core/hashing.h"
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

template <typename Scoring>
class PooledSamples : public ResidentSet<>
{
public:
    explicit PooledSamples(const CacheSetup& setup)
        : ResidentSet(setup)
        , m_scoring(setup)
        , m_marks(setup.keyCount())
        , m_random(setup.seed)
        , m_samples(setup.count("samples"))
    {
    }

    bool touch(KeyId id)
    {
        if (contains(id))
            m_marks[id] = m_scoring.afterUse(m_marks[id], m_random);
        return contains(id);
    }

    void insert(KeyId id)
    {
        add({id});
        m_marks[id] = m_scoring.first();
    }

    KeyId nextVictim()
    {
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
    /// The eviction candidates, by rising score.
    std::array<Candidate, 16> m_pool{};
    std::size_t m_pooled = 0;
};

} // namespace

std::unique_ptr<Simulator> policies::redisLru(const CacheSetup& setup)
{
    return makeEvicting<PooledSamples<IdleTime>>(setup);
}

std::unique_ptr<Simulator> policies::redisLfu(const CacheSetup& setup)
{
    return makeEvicting<PooledSamples<Rarity>>(setup);
}

} // namespace cachescope
