// CAR (Bansal and Modha, FAST 2004): ARC whose two lists are clocks. A hit only sets a bit, and the key moves to the
// frequent clock when a hand finds that bit.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/id_lists.h"
#include "engine/policies/structures/reference_bits.h"

namespace cachescope {
namespace {

class Car : public ReferenceBits
{
public:
    explicit Car(const CacheSetup& setup)
        : ReferenceBits(setup)
        , m_lists(setup.keyCount())
        , m_capacity(setup.mostResident())
    {
    }

    void insert(KeyId id)
    {
        admit(id);
        const List ghost = m_lists.listOf(id);
        if (ghost == None) {
            forgetOneGhost();
            m_lists.pushNewest(Recent, id);
            return;
        }
        const std::size_t other = m_lists.size(ghost == RecentGhost ? FrequentGhost : RecentGhost);
        const std::size_t step = std::max<std::size_t>(1, other / m_lists.size(ghost));
        m_target = ghost == RecentGhost ? std::min(m_target + step, m_capacity) : m_target - std::min(step, m_target);
        m_lists.moveToNewest(Frequent, id);
    }

    KeyId nextVictim()
    {
        while (true) {
            const KeyId id =
                m_lists.oldest(m_lists.size(Recent) >= std::max<std::size_t>(1, m_target) ? Recent : Frequent);
            if (!survivesHand(id))
                return id;
            m_lists.moveToNewest(Frequent, id);
        }
    }

    void evict(KeyId id)
    {
        dismiss(id);
        m_lists.moveToNewest(m_lists.listOf(id) == Recent ? RecentGhost : FrequentGhost, id);
    }

    void remove(KeyId id)
    {
        dismiss(id);
        m_lists.remove(id);
    }

    void prefetch(KeyId id) const
    {
        ReferenceBits::prefetch(id);
        m_lists.prefetch(id);
    }

private:
    enum class List : std::uint8_t { None, Recent, Frequent, RecentGhost, FrequentGhost, Count };
    using enum List;

    void forgetOneGhost()
    {
        const std::size_t seenOnce = m_lists.size(Recent) + m_lists.size(RecentGhost);
        if (seenOnce == m_capacity)
            m_lists.popOldest(RecentGhost);
        else if (seenOnce + m_lists.size(Frequent) + m_lists.size(FrequentGhost) == 2 * m_capacity)
            m_lists.popOldest(FrequentGhost);
    }

    IdLists<List> m_lists;
    std::size_t m_capacity;
    /// The size that Recent should have.
    std::size_t m_target = 0;
};

} // namespace

std::unique_ptr<Simulator> policies::car(const CacheSetup& setup)
{
    return makeCounting<Car>(setup);
}

} // namespace cachescope
