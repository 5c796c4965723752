// CLOCK-Pro (Jiang, Chen and Zhang, USENIX 2005): LIRS with reference bits. A cold key is on test until the hot hand
// passes it, even after its eviction, and becomes hot if it is used again by then.
//
// In the paper's single clock, keys only ever move to the head, so each hand points at the oldest key of its kind (hot,
// cold or on test). This code keeps a queue for each kind and the time of each key's last move, so that no hand has to
// walk past keys of other kinds.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/id_lists.h"

namespace cachescope {
namespace {

class ClockPro
{
public:
    explicit ClockPro(const CacheSetup& setup)
        : m_residents(setup.keyCount())
        , m_onTest(setup.keyCount())
        , m_movedAt(setup.keyCount())
        , m_isReferenced(setup.keyCount())
        , m_capacity(setup.capacity.amount)
        , m_mostGhosts(setup.share("ghost"))
        , m_fewestCold(std::min(m_capacity, std::max<std::size_t>(2, m_capacity / 100)))
        , m_mostCold(std::max(m_fewestCold, std::min(m_capacity - m_fewestCold, partOf(m_capacity, 0.99))))
        , m_coldTarget(m_fewestCold)
    {
    }

    bool touch(KeyId id)
    {
        if (!contains(id))
            return false;
        // As in LIRS, consecutive accesses to one key count as one use.
        if (std::exchange(m_latest, id) != id)
            m_isReferenced[id] = true;
        return true;
    }

    void insert(KeyId id)
    {
        m_latest = id;
        const std::size_t free = m_capacity - m_residents.size(Hot) - m_residents.size(Cold);
        const bool isHot = isOnTest(id) ? passesTest(id) : free > m_fewestCold;
        moveToHead(id, isHot ? Hot : Cold, !isHot);
        endTestsBehindHotHand();
    }

    KeyId nextVictim()
    {
        while (true) {
            const KeyId id = m_residents.oldest(Cold);
            if (!m_isReferenced[id])
                return id;
            const bool isHot = isOnTest(id) && passesTest(id);
            moveToHead(id, isHot ? Hot : Cold, !isHot);
        }
    }

    void evict(KeyId id)
    {
        m_residents.remove(id);
        m_ghosts += isOnTest(id) ? 1 : 0;
        while (m_ghosts > m_mostGhosts)
            endTest(m_onTest.oldest(Listed::Yes));
    }

    bool contains(KeyId id) const { return m_residents.listOf(id) != None; }

    void remove(KeyId id)
    {
        unlist(id);
        m_isReferenced[id] = false;
    }

    void prefetch(KeyId id) const
    {
        m_residents.prefetch(id);
        m_onTest.prefetch(id);
        m_isReferenced.prefetch(id);
    }

private:
    enum class Heat : std::uint8_t { None, Hot, Cold, Count };
    using enum Heat;

    bool isOnTest(KeyId id) const { return m_onTest.listOf(id) == Listed::Yes; }

    void adapt(bool wasUsedOnTest)
    {
        m_coldTarget = std::clamp(wasUsedOnTest ? m_coldTarget + 1 : m_coldTarget - 1, m_fewestCold, m_mostCold);
    }

    void takeOffTest(KeyId id)
    {
        m_onTest.remove(id);
        m_ghosts -= contains(id) ? 0 : 1;
    }

    void unlist(KeyId id)
    {
        if (isOnTest(id))
            takeOffTest(id);
        if (contains(id))
            m_residents.remove(id);
    }

    void moveToHead(KeyId id, Heat heat, bool startsTest)
    {
        remove(id);
        m_residents.pushNewest(heat, id);
        if (startsTest)
            m_onTest.pushNewest(Listed::Yes, id);
        m_movedAt[id] = ++m_moves;
    }

    void endTest(KeyId id)
    {
        takeOffTest(id);
        adapt(m_isReferenced[id]);
    }

    void endTestsBehindHotHand()
    {
        while (m_residents.size(Hot) > 0 && m_onTest.size(Listed::Yes) > 0
               && m_movedAt[m_onTest.oldest(Listed::Yes)] < m_movedAt[m_residents.oldest(Hot)])
            endTest(m_onTest.oldest(Listed::Yes));
    }

    /// Whether a key that was used while on test becomes hot. Demotes hot keys to make room, and fails if the hot hand
    /// reaches the key first.
    bool passesTest(KeyId id)
    {
        adapt(true);
        m_isReferenced[id] = false;
        while (m_residents.size(Hot) >= m_capacity - m_coldTarget) {
            do {
                endTestsBehindHotHand();
                if (m_residents.size(Hot) == 0 || !isOnTest(id))
                    return false;
            } while (!demotesOldestHot());
            endTestsBehindHotHand();
        }
        return true;
    }

    bool demotesOldestHot()
    {
        const KeyId id = m_residents.oldest(Hot);
        const bool demotes = !m_isReferenced[id];
        moveToHead(id, demotes ? Cold : Hot, false);
        return demotes;
    }

    IdLists<Heat> m_residents;
    IdLists<Listed> m_onTest;
    Column<std::uint64_t> m_movedAt;
    Column<bool> m_isReferenced;
    std::size_t m_capacity;
    std::size_t m_mostGhosts;
    std::size_t m_fewestCold;
    std::size_t m_mostCold;
    std::size_t m_coldTarget;
    /// The number of keys that are on test but no longer cached.
    std::size_t m_ghosts = 0;
    std::uint64_t m_moves = 0;
    KeyId m_latest = 0;
};

} // namespace

std::unique_ptr<Simulator> policies::clockPro(const CacheSetup& setup)
{
    return makeCounting<ClockPro>(setup);
}

} // namespace cachescope
