// 2Q, the full version (Johnson and Shasha, VLDB 1994): new keys pass through a FIFO queue, by default a quarter of the
// cache. Only those that return while a ghost queue still knows them enter the main LRU list.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/id_lists.h"

namespace cachescope {
namespace {

class TwoQueue
{
public:
    explicit TwoQueue(const CacheSetup& setup)
        : m_lists(setup.keyCount())
        , m_capacity(setup.mostResident())
        , m_incomingShare(setup.share("in"))
        , m_ghostShare(setup.share("ghost"))
    {
    }

    bool access(KeyId id)
    {
        const List list = m_lists.listOf(id);
        if (list == Main)
            m_lists.moveToNewest(Main, id);
        if (list == Main || list == Incoming)
            return true;
        if (list == Ghost)
            m_lists.remove(id);
        if (isFull())
            evict();
        m_lists.pushNewest(list == Ghost ? Main : Incoming, id);
        return false;
    }

    std::optional<KeyId> victimFor(KeyId) const
    {
        const List list = m_lists.size(Incoming) <= m_incomingShare ? Main : Incoming;
        return isFull() ? std::optional(m_lists.oldest(list)) : std::nullopt;
    }

    bool contains(KeyId id) const { return m_lists.listOf(id) == Incoming || m_lists.listOf(id) == Main; }
    void remove(KeyId id) { m_lists.remove(id); }

    void prefetch(KeyId id) const { m_lists.prefetch(id); }

private:
    enum class List : std::uint8_t { None, Incoming, Main, Ghost, Count };
    using enum List;

    bool isFull() const { return m_lists.size(Incoming) + m_lists.size(Main) == m_capacity; }

    void evict()
    {
        if (m_lists.size(Incoming) <= m_incomingShare) {
            m_lists.popOldest(Main);
            return;
        }
        m_lists.pushNewest(Ghost, m_lists.popOldest(Incoming));
        if (m_lists.size(Ghost) > m_ghostShare)
            m_lists.popOldest(Ghost);
    }

    IdLists<List> m_lists;
    std::size_t m_capacity;
    std::size_t m_incomingShare;
    std::size_t m_ghostShare;
};

} // namespace

std::unique_ptr<Simulator> policies::twoQueue(const CacheSetup& setup)
{
    return makeSimulator<TwoQueue>(setup);
}

} // namespace cachescope
