// First-in, first-out queues of keys. RingQueue is faster, but only LinkedQueue can remove a key from the middle.
#pragma once

#include "engine/policies/simulator.h"
#include "engine/policies/structures/id_lists.h"
#include "engine/policies/structures/ring.h"

namespace cachescope {

struct RingQueue : Ring<KeyId>
{
    explicit RingQueue(const CacheSetup& setup)
        : Ring(setup.mostResident())
    {
    }
};

class LinkedQueue
{
public:
    explicit LinkedQueue(const CacheSetup& setup)
        : m_list(setup.keyCount())
    {
    }

    bool empty() const { return m_list.size(Listed::Yes) == 0; }
    bool contains(KeyId id) const { return m_list.listOf(id) == Listed::Yes; }
    KeyId front() const { return m_list.oldest(Listed::Yes); }
    KeyId upcoming() const { return empty() ? 0 : front(); }
    void push(KeyId id) { m_list.pushNewest(Listed::Yes, id); }
    KeyId pop() { return m_list.popOldest(Listed::Yes); }
    void remove(KeyId id) { m_list.remove(id); }
    void prefetch(KeyId id) const { m_list.prefetch(id); }

private:
    IdLists<Listed> m_list;
};

} // namespace cachescope
