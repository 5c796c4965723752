// Olken's method on a treap ordered by last use. Each node knows its parent and its subtree's size, so a key's rank
// is summed on the way up to the root. O(log footprint) an access, but every step is a likely cache miss.

#include "engine/core/column.h"
#include "engine/core/hashing.h"
#include "engine/locality/distance_method.h"

namespace cachescope {
namespace {

class TreeMethod : public DistanceMethod
{
public:
    void measure(std::span<const KeyId> ids, std::size_t keyCount, Distance* distances) override
    {
        m_nodes.growTo(keyCount + 1);
        for (const KeyId id : ids) {
            const Index node = id + 1;
            *distances++ = m_nodes[node].size == 0 ? firstUse : removeAndRank(node);
            appendNewest(node);
        }
    }

private:
    using Index = std::uint32_t;
    static constexpr Index none = 0;

    struct Node
    {
        Index older;
        Index newer;
        Index parent;
        std::uint32_t size;
        std::uint32_t priority;
    };

    Distance removeAndRank(Index node)
    {
        Distance newer = m_nodes[m_nodes[node].newer].size;
        for (Index child = node, up = m_nodes[node].parent; up != none; child = up, up = m_nodes[up].parent) {
            if (m_nodes[up].older == child)
                newer += 1 + m_nodes[m_nodes[up].newer].size;
            --m_nodes[up].size;
        }
        const Index parent = m_nodes[node].parent;
        Index& link =
            parent == none ? m_root : (m_nodes[parent].older == node ? m_nodes[parent].older : m_nodes[parent].newer);
        link = merge(m_nodes[node].older, m_nodes[node].newer, parent);
        return newer;
    }

    Index merge(Index older, Index newer, Index parent)
    {
        const bool olderOnTop = newer == none || (older != none && m_nodes[older].priority > m_nodes[newer].priority);
        const Index top = olderOnTop ? older : newer;
        if (top == none)
            return none;
        m_nodes[top].parent = parent;
        if (older == none || newer == none)
            return top;
        m_nodes[top].size = m_nodes[older].size + m_nodes[newer].size;
        if (olderOnTop)
            m_nodes[top].newer = merge(m_nodes[top].newer, newer, top);
        else
            m_nodes[top].older = merge(older, m_nodes[top].older, top);
        return top;
    }

    void appendNewest(Index node)
    {
        m_nodes[node] = {none, none, none, 1, static_cast<std::uint32_t>(m_random.next())};
        m_root = merge(m_root, node, none);
    }

    Column<Node> m_nodes;
    Index m_root = none;
    SeededRandom m_random{1};
};

} // namespace

std::unique_ptr<DistanceMethod> makeTreeMethod()
{
    return std::make_unique<TreeMethod>();
}

} // namespace cachescope
