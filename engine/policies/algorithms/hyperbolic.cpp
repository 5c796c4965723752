// Hyperbolic caching (Blankstein, Sen and Freedman, USENIX 2017): a key is worth its uses divided by its time in the
// cache, and in a cache of bytes by its size too. That order changes all the time, so the victim is the key of least
// worth in a random sample.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/resident_set.h"

namespace cachescope {
namespace {

struct Tenure
{
    KeyId id;
    std::uint32_t enteredAt;
    std::uint32_t uses;
    float weight;
};

template <typename Weights>
class Hyperbolic : public ResidentSet<Tenure>
{
public:
    explicit Hyperbolic(const CacheSetup& setup)
        : ResidentSet(setup)
        , m_weights(setup)
        , m_random(setup.seed)
        , m_samples(setup.count("samples"))
    {
    }

    bool touch(KeyId id)
    {
        if (!contains(id))
            return false;
        ++slotOf(id).uses;
        ++m_clock;
        return true;
    }

    void insert(KeyId id) { add({id, m_clock++, 1, static_cast<float>(std::max<std::uint64_t>(1, m_weights(id)))}); }

    KeyId nextVictim()
    {
        // Positive floats order as their bits do. With the cost in the high half of a word and the index in the low
        // half, a maximum finds the victim with no branch.
        std::uint64_t worst = 0;
        sample(m_samples, m_random, [&](const Tenure& slot) {
            const float cost =
                static_cast<float>(m_clock - slot.enteredAt) * slot.weight / static_cast<float>(slot.uses);
            const auto place = static_cast<std::uint32_t>(&slot - &(*this)[0]);
            worst = std::max(worst, std::uint64_t{std::bit_cast<std::uint32_t>(cost)} << 32U | place);
        });
        return (*this)[static_cast<std::uint32_t>(worst)].id;
    }

    void evict(KeyId id) { remove(id); }

private:
    Weights m_weights;
    SeededRandom m_random;
    std::size_t m_samples;
    std::uint32_t m_clock = 0;
};

} // namespace

std::unique_ptr<Simulator> policies::hyperbolic(const CacheSetup& setup)
{
    return makeWeighing<Hyperbolic>(setup);
}

} // namespace cachescope
