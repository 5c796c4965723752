// ARC (Megiddo and Modha, FAST 2003): one LRU list for keys seen once and one for keys seen again, each with a ghost
// list of its victims. A hit in a ghost list shifts the target size in favour of the list that lost the key.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/arc_lists.h"

namespace cachescope {
namespace {

template <typename Lists>
class Arc
{
public:
    explicit Arc(const CacheSetup& setup)
        : m_lists(setup)
        , m_capacity(setup.mostResident())
    {
    }

    bool access(KeyId id)
    {
        const List list = m_lists.listOf(id);
        if (list == None) {
            makeRoomForNewKey();
            m_lists.pushNewest(Recent, id);
            return false;
        }
        const bool hit = list <= Frequent;
        if (!hit) {
            m_target = adaptedTarget(list);
            replace(list == FrequentGhost);
        }
        m_lists.moveToNewest(Frequent, id);
        return hit;
    }

    std::optional<KeyId> victimFor(KeyId id) const
    {
        const List list = m_lists.listOf(id);
        if (!isFull())
            return std::nullopt;
        return m_lists.oldest(victimsList(list == None ? m_target : adaptedTarget(list), list == FrequentGhost));
    }

    bool contains(KeyId id) const { return m_lists.listOf(id) == Recent || m_lists.listOf(id) == Frequent; }
    void remove(KeyId id) { m_lists.remove(id); }

    void prefetch(KeyId id) const { m_lists.prefetch(id); }

private:
    using List = ArcList;
    using enum ArcList;

    double sizeOf(List list) const { return static_cast<double>(static_cast<std::int64_t>(m_lists.size(list))); }

    bool isFull() const { return m_lists.size(Recent) + m_lists.size(Frequent) == m_capacity; }

    double adaptedTarget(List ghost) const
    {
        const List other = ghost == RecentGhost ? FrequentGhost : RecentGhost;
        const double step = std::max(1.0, sizeOf(other) / sizeOf(ghost));
        return std::clamp(ghost == RecentGhost ? m_target + step : m_target - step, 0.0,
                          static_cast<double>(m_capacity));
    }

    List victimsList(double target, bool forFrequentGhost) const
    {
        const double recent = sizeOf(Recent);
        const bool fromRecent = recent > 0 && (recent > target || (forFrequentGhost && recent == target));
        return fromRecent || m_lists.size(Frequent) == 0 ? Recent : Frequent;
    }

    void replace(bool forFrequentGhost)
    {
        // The cache may have room although it has ghosts, if a key was removed.
        if (!isFull())
            return;
        if (victimsList(m_target, forFrequentGhost) == Recent)
            m_lists.demoteOldest(Recent);
        else
            m_lists.demoteOldest(Frequent);
    }

    void makeRoomForNewKey()
    {
        const std::size_t seenOnce = m_lists.size(Recent) + m_lists.size(RecentGhost);
        const std::size_t known = seenOnce + m_lists.size(Frequent) + m_lists.size(FrequentGhost);
        if (m_lists.size(Recent) == m_capacity) {
            m_lists.demoteOldest(Recent);
            m_lists.forgetOldest(RecentGhost);
        } else if (known >= m_capacity) {
            if (seenOnce == m_capacity)
                m_lists.forgetOldest(RecentGhost);
            else if (known == 2 * m_capacity)
                m_lists.forgetOldest(FrequentGhost);
            replace(false);
        }
    }

    Lists m_lists;
    std::size_t m_capacity;
    /// The size that Recent should have.
    double m_target = 0;
};

} // namespace

std::unique_ptr<Simulator> policies::arc(const CacheSetup& setup)
{
    if (setup.capacity.unit == Unit::Bytes)
        return arcInBytes(setup);
    return makeSimulator<Arc<StampedArcLists>, Arc<LinkedArcLists>>(setup);
}

} // namespace cachescope
