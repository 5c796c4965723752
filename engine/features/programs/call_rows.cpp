#include "engine/features/programs/call_rows.h"

namespace cachescope {
namespace {

class CallLister
{
public:
    CallLister(const CallTree& tree, Level level)
        : m_tree(tree)
        , m_level(level)
        , m_callees(tree.nodes.size())
        , m_calleeMisses(tree.nodes.size())
        , m_leadsToOwn(tree.nodes.size())
    {
        for (std::size_t id = tree.nodes.size(); id-- > 1;) {
            const CallTree::Node& node = tree.nodes[id];
            m_calleeMisses[node.parent] += missesOf(id);
            if (missesOf(id) == 0 || missesOf(id) < missesOf(0) / 1000)
                continue;
            m_callees[node.parent].push_back(id);
            m_leadsToOwn[node.parent] = m_leadsToOwn[node.parent] || m_leadsToOwn[id] || node.isOwn;
        }
    }

    /// Passes over the library code that starts a program or a thread.
    void addOutermost(std::size_t caller, std::vector<CallRow>& rows) const
    {
        for (const std::size_t id : m_callees[caller]) {
            if (!m_tree.nodes[id].isOwn && m_leadsToOwn[id])
                addOutermost(id, rows);
            else
                rows.push_back(rowOf(id, 0));
        }
    }

    static void sort(std::vector<CallRow>& rows)
    {
        std::ranges::stable_sort(rows, std::greater(), [](const CallRow& row) { return row.counts.misses(); });
    }

private:
    std::uint64_t missesOf(std::size_t id) const { return m_tree.nodes[id].counts[m_level].misses(); }

    CallRow rowOf(std::size_t id, unsigned depth) const
    {
        constexpr unsigned deepestShown = 64;
        const CallTree::Node& node = m_tree.nodes[id];
        const bool isOwnWork = node.isOwn || m_leadsToOwn[id] || !m_leadsToOwn[0];
        CallRow row{&m_tree.lines[node.entry],
                    &m_tree.lines[node.site],
                    node.isOwn,
                    node.calls,
                    node.counts[m_level],
                    missesOf(id) - m_calleeMisses[id],
                    isOwnWork && missesOf(id) >= missesOf(0) / 20};
        for (const std::size_t callee : depth < deepestShown ? m_callees[id] : std::vector<std::size_t>())
            row.callees.push_back(rowOf(callee, depth + 1));
        sort(row.callees);
        return row;
    }

    const CallTree& m_tree;
    Level m_level;
    /// All three by node. The callees are only those that are listed.
    std::vector<std::vector<std::size_t>> m_callees;
    std::vector<std::uint64_t> m_calleeMisses;
    std::vector<bool> m_leadsToOwn;
};

} // namespace

std::vector<CallRow> callRowsOf(const CallTree& tree, Level level)
{
    std::vector<CallRow> rows;
    if (!tree.nodes.empty())
        CallLister(tree, level).addOutermost(0, rows);
    CallLister::sort(rows);
    return rows;
}

} // namespace cachescope
