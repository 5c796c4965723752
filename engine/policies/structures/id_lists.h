#pragma once

#include "engine/core/column.h"
#include "engine/core/units.h"

#include <array>
#include <optional>

namespace cachescope {

/// Doubly linked lists over one array indexed by id; a key is in at most one of them. `List` is an enumeration whose
/// first value, None, means "in no list" and whose last is Count.
template <typename List>
class IdLists
{
public:
    explicit IdLists(std::size_t keyCount)
        : m_nodes(keyCount + listCount)
        , m_firstHead(static_cast<KeyId>(keyCount))
    {
        for (KeyId head = m_firstHead; head < m_nodes.size(); ++head)
            m_nodes[head] = {head, head, List::None};
    }

    List listOf(KeyId id) const { return m_nodes[id].list; }
    std::size_t size(List list) const { return m_sizes[indexOf(list)]; }
    KeyId oldest(List list) const { return m_nodes[headOf(list)].newer; }
    KeyId newest(List list) const { return m_nodes[headOf(list)].older; }
    /// The next in its list, towards the newest.
    std::optional<KeyId> after(KeyId id) const
    {
        return m_nodes[id].newer < m_firstHead ? std::optional(m_nodes[id].newer) : std::nullopt;
    }
    void prefetch(KeyId id) const { m_nodes.prefetch(id); }

    void pushNewest(List list, KeyId id)
    {
        const KeyId head = headOf(list);
        const KeyId before = std::exchange(m_nodes[head].older, id);
        m_nodes[before].newer = id;
        m_nodes[id] = {before, head, list};
        ++m_sizes[indexOf(list)];
    }

    void remove(KeyId id)
    {
        const Node node = m_nodes[id];
        m_nodes[node.older].newer = node.newer;
        m_nodes[node.newer].older = node.older;
        m_nodes[id].list = List::None;
        --m_sizes[indexOf(node.list)];
    }

    void moveToNewest(List list, KeyId id)
    {
        remove(id);
        pushNewest(list, id);
    }

    KeyId popOldest(List list)
    {
        const KeyId id = oldest(list);
        remove(id);
        return id;
    }

private:
    struct Node
    {
        KeyId older;
        KeyId newer;
        List list;
    };

    static constexpr std::size_t indexOf(List list) { return static_cast<std::size_t>(list); }
    static constexpr std::size_t listCount = indexOf(List::Count);
    KeyId headOf(List list) const { return m_firstHead + static_cast<KeyId>(list); }

    Column<Node> m_nodes;
    KeyId m_firstHead;
    std::array<std::size_t, listCount> m_sizes{};
};

/// For a single list.
enum class Listed : std::uint8_t { None, Yes, Count };

} // namespace cachescope
