// SIEVE (Zhang et al., NSDI 2024): a hand moves from the oldest key to the newest and evicts the first that was not
// hit. Unlike in CLOCK, survivors keep their place, so new keys meet the hand sooner than old favourites do.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/key_queues.h"
#include "engine/policies/structures/reference_bits.h"

namespace cachescope {
namespace {

template <typename Queue>
class Sieve : public ReferenceBits
{
public:
    explicit Sieve(const CacheSetup& setup)
        : ReferenceBits(setup)
        , m_ahead(setup)
        , m_behind(setup)
    {
    }

    void insert(KeyId id)
    {
        admit(id);
        m_ahead.push(id);
    }

    KeyId nextVictim()
    {
        while (true) {
            prefetch(m_ahead.upcoming());
            if (!survivesHand(m_ahead.front()))
                return m_ahead.front();
            m_behind.push(m_ahead.pop());
            wrapHand();
        }
    }

    void evict(KeyId)
    {
        dismiss(m_ahead.pop());
        wrapHand();
    }

    bool isRoutine(KeyId id) const requires std::same_as<Queue, RingQueue>
    {
        return m_ahead.size() > 1 && hitsOrReplaces(id, m_ahead.front());
    }

    bool accessRoutinely(KeyId id)
    {
        const bool hit = touchOrReplace(id, m_ahead.front());
        m_ahead.shiftIf(!hit, id);
        return hit;
    }

    void remove(KeyId id)
    {
        dismiss(id);
        (m_ahead.contains(id) ? m_ahead : m_behind).remove(id);
        wrapHand();
    }

private:
    void wrapHand()
    {
        if (m_ahead.empty())
            std::swap(m_ahead, m_behind);
    }

    /// The queue, cut in two at the hand: the keys that it has yet to reach, and those that it has passed.
    Queue m_ahead;
    Queue m_behind;
};

} // namespace

std::unique_ptr<Simulator> policies::sieve(const CacheSetup& setup)
{
    return makeEvicting<Sieve<RingQueue>, Sieve<LinkedQueue>>(setup);
}

} // namespace cachescope
