// LHD (Beckmann, Chen and Cidon, NSDI 2018): evict the key with the lowest hit density, which is its expected hits for
// the space and time that it will take. The candidates are a random sample, and the last few new keys that were worth
// less than recent victims. A hundredth of the cache is for explorers: random keys that are shielded from eviction, so
// that the model learns about ages that it would otherwise never let a key reach.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/hit_density.h"
#include "engine/policies/structures/resident_set.h"

namespace cachescope {
namespace {

struct Stay
{
    KeyId id;
    std::uint32_t usedAt;
    float perWeight;
    std::uint16_t lastHitAge;
    std::uint8_t keyClass;
    bool explores;
};

template <typename Weights>
class Lhd : public ResidentSet<Stay>
{
public:
    explicit Lhd(const CacheSetup& setup)
        : ResidentSet(setup)
        , m_weights(setup)
        , m_random(setup.seed)
        , m_samples(setup.count("samples"))
        , m_interval(setup.count("interval"))
        , m_untilUpdate(m_interval)
        , m_explorersRoom(setup.capacity.amount / 100)
    {
    }

    bool touch(KeyId id)
    {
        if (!contains(id))
            return false;
        Stay& stay = slotOf(id);
        const std::uint32_t age = ageOf(stay);
        m_model.countHit(stay.keyClass, age);
        stay.keyClass = HitDensity::classOf(age + stay.lastHitAge);
        stay.lastHitAge = static_cast<std::uint16_t>(age);
        stopExploring(stay);
        use(stay);
        return true;
    }

    void insert(KeyId id)
    {
        add({id, 0, 1 / static_cast<float>(std::max<std::uint64_t>(1, m_weights(id))), 0, 0, false});
        // Ages are counted in steps of about a hundredth of the number of cached keys, so the step doubles as the cache
        // fills.
        if (size() == std::size_t{128} << m_ageShift) {
            ++m_ageShift;
            m_model.coarsen();
        }
        use(slotOf(id));
        if (worthOf(slotOf(id)) < m_victimsWorth)
            m_newcomers[m_inserted++ % m_newcomers.size()] = id;
    }

    KeyId nextVictim()
    {
        // Floats that are not negative order as their bits do, so one word holds both a key's worth and its index.
        std::uint64_t lowest = UINT64_MAX;
        const auto consider = [&](const Stay& stay) {
            const auto place = static_cast<std::uint32_t>(&stay - &(*this)[0]);
            lowest = std::min(lowest, std::uint64_t{std::bit_cast<std::uint32_t>(worthOf(stay))} << 32U | place);
        };
        sample(m_samples, m_random, consider);
        for (const KeyId id : std::span(m_newcomers).first(std::min(m_inserted, m_newcomers.size()))) {
            if (contains(id))
                consider(slotOf(id));
        }
        return (*this)[static_cast<std::uint32_t>(lowest)].id;
    }

    void evict(KeyId id)
    {
        m_victimsWorth = 0.9F * m_victimsWorth + 0.1F * worthOf(slotOf(id));
        m_model.countEviction(slotOf(id).keyClass, ageOf(slotOf(id)));
        remove(id);
    }

    void remove(KeyId id)
    {
        stopExploring(slotOf(id));
        ResidentSet::remove(id);
    }

private:
    std::uint32_t ageOf(const Stay& stay) const
    {
        return std::min((m_clock - stay.usedAt) >> m_ageShift, HitDensity::ages - 1);
    }

    float worthOf(const Stay& stay) const
    {
        const std::uint32_t age = ageOf(stay);
        // The authors' estimate until the model has learned: worth falls with the age in units of 1024 accesses, and is
        // doubled for a key that was hit.
        const auto guess = [&] {
            return (stay.keyClass > 0 ? 2.0F : 1.0F) / static_cast<float>(((m_clock - stay.usedAt) >> 10U) + 1);
        };
        const float bonus = stay.explores && age + 1 < HitDensity::ages ? 2 : 0;
        return (m_model.hasLearned() ? m_model.at(stay.keyClass, age) : guess()) * stay.perWeight + bonus;
    }

    void use(Stay& stay)
    {
        stay.usedAt = m_clock++;
        stay.explores = m_random.below(32) == 0 && m_weights(stay.id) <= m_explorersRoom && m_weights(stay.id) > 0;
        m_explorersRoom -= stay.explores ? m_weights(stay.id) : 0;
        if (--m_untilUpdate == 0) {
            m_model.update();
            m_untilUpdate = m_interval;
        }
    }

    void stopExploring(const Stay& stay) { m_explorersRoom += stay.explores ? m_weights(stay.id) : 0; }

    Weights m_weights;
    HitDensity m_model;
    SeededRandom m_random;
    std::size_t m_samples;
    std::size_t m_interval;
    std::size_t m_untilUpdate;
    std::uint64_t m_explorersRoom;
    std::array<KeyId, 8> m_newcomers{};
    std::size_t m_inserted = 0;
    /// A moving average of the victims' worth.
    float m_victimsWorth = 0;
    std::uint32_t m_clock = 0;
    unsigned m_ageShift = 0;
};

} // namespace

std::unique_ptr<Simulator> policies::lhd(const CacheSetup& setup)
{
    return makeWeighing<Lhd>(setup);
}

} // namespace cachescope
