// Segmented LRU (Karedla, Love and Wherry, IEEE Computer, 1994): new keys are on probation, and a hit moves a key to
// the protected part, so keys that are used once cannot push out those that were used twice.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/weighed_lists.h"

namespace cachescope {
namespace {

enum class Segment : std::uint8_t { None, Probation, Protected, Count };

template <typename Weights>
class SegmentedLru
{
public:
    explicit SegmentedLru(const CacheSetup& setup)
        : m_lists(setup)
        , m_protectedShare(setup.share("protected"))
    {
    }

    bool touch(KeyId id)
    {
        if (!contains(id))
            return false;
        m_lists.moveToNewest(Protected, id);
        m_lists.spill(Protected, m_protectedShare, Probation);
        return true;
    }

    void insert(KeyId id) { m_lists.pushNewest(Probation, id); }
    KeyId nextVictim() const { return m_lists.oldest(m_lists.isEmpty(Probation) ? Protected : Probation); }
    void evict(KeyId id) { remove(id); }
    bool contains(KeyId id) const { return m_lists.listOf(id) != None; }
    void remove(KeyId id) { m_lists.remove(id); }
    void prefetch(KeyId id) const { m_lists.prefetch(id); }

private:
    using enum Segment;

    WeighedLists<Segment, Weights> m_lists;
    std::uint64_t m_protectedShare;
};

} // namespace

std::unique_ptr<Simulator> policies::segmentedLru(const CacheSetup& setup)
{
    return makeWeighing<SegmentedLru>(setup);
}

} // namespace cachescope
