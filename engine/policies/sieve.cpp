// SIEVE (Zhang et al., NSDI 2024): a hand moves from the oldest key to the newest and evicts the first that was not
// hit. Unlike in CLOCK, survivors keep their place, so new keys meet the hand sooner than old favourites do.

#include "engine/policies/evicting_cache.h"
#include "engine/policies/factories.h"
#include "engine/policies/reference_bits.h"
#include "engine/policies/ring.h"

namespace cachescope {
namespace {

class Sieve : public ReferenceBits
{
public:
    explicit Sieve(const CacheSetup& setup)
        : ReferenceBits(setup)
        , m_ahead(setup.mostResident())
        , m_behind(setup.mostResident())
    {
    }

    void insert(KeyId id)
    {
        admit(id);
        m_ahead.push(id);
    }

    KeyId evict()
    {
        while (true) {
            prefetch(m_ahead.upcoming());
            const KeyId id = m_ahead.pop();
            const bool survives = survivesHand(id);
            if (survives)
                m_behind.push(id);
            if (m_ahead.empty())
                std::swap(m_ahead, m_behind);
            if (!survives)
                return id;
        }
    }

private:
    /// The queue, cut at the hand.
    Ring<KeyId> m_ahead;
    Ring<KeyId> m_behind;
};

} // namespace

std::unique_ptr<Simulator> policies::sieve(const CacheSetup& setup)
{
    return makeEvicting<Sieve>(setup);
}

} // namespace cachescope
