#include "engine/features/programs/recording/variable_map.h"

#include "engine/core/errors.h"

namespace cachescope {

void VariableMap::clear()
{
    m_used = 0;
    m_spareNodes = {};
    makeNode(0, 0);
}

void VariableMap::assign(std::uint64_t start, std::uint64_t size, VariableId variable)
{
    constexpr std::uint64_t end = 1ULL << shifts[0];
    if (size > 0 && start < end)
        assignIn(0, 0, start, start + std::min(size, end - start) - 1, static_cast<Entry>(variable));
}

/// `first` and `last` count from the node's own start.
void VariableMap::assignIn(Entry node, std::size_t level, std::uint64_t first, std::uint64_t last, Entry variable)
{
    const unsigned shift = shifts[level + 1];
    const std::uint64_t lastInChild = (1ULL << shift) - 1;
    for (std::uint64_t child = first >> shift; child <= last >> shift; ++child) {
        const std::uint64_t from = child == first >> shift ? first & lastInChild : 0;
        const std::uint64_t to = child == last >> shift ? last & lastInChild : lastInChild;
        Entry entry = m_entries[node + child];
        if (from == 0 && to == lastInChild) {
            release(entry, level + 1);
            entry = variable;
        } else if (entry != variable) {
            entry = entry < nodeMark ? makeNode(level + 1, entry) | nodeMark : entry;
            assignIn(entry ^ nodeMark, level + 1, from, to, variable);
        }
        m_entries[node + child] = entry;
    }
}

VariableMap::Entry VariableMap::makeNode(std::size_t level, Entry filling)
{
    auto node = static_cast<Entry>(m_used);
    if (std::vector<Entry>& spares = m_spareNodes[level]; !spares.empty()) {
        node = spares.back();
        spares.pop_back();
    } else {
        m_used += fanOut(level);
        if (m_used >= nodeMark)
            throw ResourceError("the program's heap has too many blocks to tell them apart");
        m_entries.growTo(m_used);
    }
    std::fill_n(m_entries.data() + node, fanOut(level), filling);
    return node;
}

void VariableMap::release(Entry entry, std::size_t level)
{
    if (entry < nodeMark)
        return;
    for (std::uint64_t child = 0; child < fanOut(level); ++child)
        release(m_entries[(entry ^ nodeMark) + child], level + 1);
    m_spareNodes[level].push_back(entry ^ nodeMark);
}

} // namespace cachescope
