// LIRS (Jiang and Zhang, SIGMETRICS 2002): most of the cache, 99% by default, holds the keys with the lowest
// inter-reference recency (LIR). The others (HIR) share the rest. A HIR key replaces the least recently used LIR key if
// it is used twice since that key's last use.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/id_lists.h"

namespace cachescope {
namespace {

class Lirs
{
public:
    explicit Lirs(const CacheSetup& setup)
        : m_lists(setup.keyCount())
        , m_lastUse(setup.keyCount())
        , m_hirCapacity(std::max<std::size_t>(1, partOf(setup.mostResident(), setup.parameters["hir"])))
        , m_lirCapacity(setup.mostResident() - m_hirCapacity)
    {
    }

    bool access(KeyId id)
    {
        // As in the authors' simulator: a burst on one key, such as a scan's reads within a block, is one use.
        if (std::exchange(m_latest, id) == id)
            return true;
        const List list = m_lists.listOf(id);
        const std::uint32_t lastUse = std::exchange(m_lastUse[id], ++m_clock);
        if (list != None)
            m_lists.remove(id);
        if (m_lists.size(Lir) < m_lirCapacity) {
            m_lists.pushNewest(Lir, id);
            return list != None;
        }
        if (m_lists.size(Hir) == m_hirCapacity)
            m_lists.popOldest(Hir);
        // The paper's pruned stack holds just the keys used since the stalest LIR key, so one comparison stands for it.
        if (m_lirCapacity > 0 && lastUse > m_lastUse[m_lists.oldest(Lir)]) {
            m_lists.pushNewest(Hir, m_lists.popOldest(Lir));
            m_lists.pushNewest(Lir, id);
        } else {
            m_lists.pushNewest(Hir, id);
        }
        return list != None;
    }

    std::optional<KeyId> victimFor(KeyId) const
    {
        const bool isFull = m_lists.size(Lir) == m_lirCapacity && m_lists.size(Hir) == m_hirCapacity;
        return isFull ? std::optional(m_lists.oldest(Hir)) : std::nullopt;
    }

    bool contains(KeyId id) const { return m_lists.listOf(id) != None; }

    void remove(KeyId id)
    {
        m_lists.remove(id);
        m_lastUse[id] = 0;
        m_latest = m_latest == id ? UINT64_MAX : m_latest;
    }

    void prefetch(KeyId id) const
    {
        m_lists.prefetch(id);
        m_lastUse.prefetch(id);
    }

private:
    enum class List : std::uint8_t { None, Lir, Hir, Count };
    using enum List;

    IdLists<List> m_lists;
    Column<std::uint32_t> m_lastUse;
    std::size_t m_hirCapacity;
    std::size_t m_lirCapacity;
    std::uint32_t m_clock = 0;
    std::uint64_t m_latest = UINT64_MAX;
};

} // namespace

std::unique_ptr<Simulator> policies::lirs(const CacheSetup& setup)
{
    return makeSimulator<Lirs>(setup);
}

} // namespace cachescope
