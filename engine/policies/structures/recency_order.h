#pragma once

#include "engine/policies/simulator.h"
#include "engine/policies/structures/id_lists.h"

namespace cachescope {

/// Resident keys in order of last use. A policy adds nextVictim().
class RecencyOrder
{
public:
    explicit RecencyOrder(const CacheSetup& setup)
        : m_list(setup.keyCount())
    {
    }

    bool touch(KeyId id)
    {
        if (m_list.listOf(id) == Listed::None)
            return false;
        m_list.moveToNewest(Listed::Yes, id);
        return true;
    }

    void insert(KeyId id) { m_list.pushNewest(Listed::Yes, id); }
    bool contains(KeyId id) const { return m_list.listOf(id) != Listed::None; }
    void evict(KeyId id) { m_list.remove(id); }
    void remove(KeyId id) { m_list.remove(id); }
    void prefetch(KeyId id) const { m_list.prefetch(id); }

protected:
    IdLists<Listed> m_list;
};

} // namespace cachescope
