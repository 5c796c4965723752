// MQ (Zhou, Philbin and Li, USENIX 2001), for a cache behind another: a key used n times is in LRU queue log2(n), and
// sinks a queue for each lifetime that it is idle. The victim is the lowest queue's oldest, and its count is
// remembered.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/weighed_lists.h"

#include <bit>

namespace cachescope {
namespace {

/// The values from Lowest on are the queues.
enum class MqList : std::uint8_t { None, Ghost, Lowest, Count = Lowest + 16 };

template <typename Weights>
class MultiQueue
{
public:
    explicit MultiQueue(const CacheSetup& setup)
        : m_lists(setup)
        , m_entries(setup.keyCount())
        , m_queues(setup.count("queues"))
        , m_lifetime(setup.share("lifetime"))
        , m_ghostShare(setup.share("ghost"))
    {
    }

    bool touch(KeyId id)
    {
        if (!contains(id))
            return false;
        m_lists.remove(id);
        insert(id);
        return true;
    }

    void prepareFor(KeyId id)
    {
        if (m_lists.listOf(id) == MqList::Ghost)
            m_lists.remove(id);
        else
            m_entries[id].count = 0;
    }

    void insert(KeyId id)
    {
        enqueue(std::min<std::size_t>(std::bit_width(++m_entries[id].count), m_queues) - 1, id);
        // Time advances by the weight of each access, so that the lifetime is a multiple of the capacity in bytes as in
        // items.
        m_now += m_lists.weightOf(id);
        for (std::size_t level = 1; level < m_queues; ++level) {
            const KeyId oldest = m_lists.oldest(queue(level));
            if (!m_lists.isEmpty(queue(level)) && m_now - m_entries[oldest].since > m_lifetime) {
                m_lists.remove(oldest);
                enqueue(level - 1, oldest);
            }
        }
    }

    KeyId nextVictim() const
    {
        std::size_t level = 0;
        while (m_lists.isEmpty(queue(level)))
            ++level;
        return m_lists.oldest(queue(level));
    }

    void evict(KeyId id)
    {
        m_lists.moveToNewest(MqList::Ghost, id);
        m_lists.trim(MqList::Ghost, m_ghostShare, [](KeyId) {});
    }

    bool contains(KeyId id) const { return m_lists.listOf(id) >= MqList::Lowest; }
    void remove(KeyId id) { m_lists.remove(id); }

    void prefetch(KeyId id) const
    {
        m_lists.prefetch(id);
        m_entries.prefetch(id);
    }

private:
    struct Entry
    {
        std::uint64_t since;
        std::uint32_t count;
    };

    static MqList queue(std::size_t level)
    {
        return static_cast<MqList>(static_cast<std::size_t>(MqList::Lowest) + level);
    }

    void enqueue(std::size_t level, KeyId id)
    {
        m_lists.pushNewest(queue(level), id);
        m_entries[id].since = m_now;
    }

    WeighedLists<MqList, Weights> m_lists;
    Column<Entry> m_entries;
    std::size_t m_queues;
    std::uint64_t m_lifetime;
    std::uint64_t m_ghostShare;
    std::uint64_t m_now = 0;
};

} // namespace

std::unique_ptr<Simulator> policies::multiQueue(const CacheSetup& setup)
{
    return makeWeighing<MultiQueue>(setup);
}

} // namespace cachescope
