#pragma once

#include "engine/policies/simulator.h"

namespace cachescope {

/// The cached keys in an array with no gaps, from which a policy can draw at random.
class ResidentSet
{
public:
    explicit ResidentSet(const CacheSetup& setup)
        : m_slotsPlusOne(setup.keyCount())
        , m_keys(setup.mostResident())
    {
    }

    std::size_t size() const { return m_size; }
    KeyId operator[](std::size_t slot) const { return m_keys[slot]; }
    bool contains(KeyId id) const { return m_slotsPlusOne[id] != 0; }
    void prefetch(KeyId id) const { m_slotsPlusOne.prefetch(id); }

    void insert(KeyId id)
    {
        m_keys[m_size] = id;
        m_slotsPlusOne[id] = ++m_size;
    }

    /// The last key takes its slot.
    void remove(KeyId id)
    {
        const KeyId last = m_keys[--m_size];
        m_keys[m_slotsPlusOne[id] - 1] = last;
        m_slotsPlusOne[last] = m_slotsPlusOne[id];
        m_slotsPlusOne[id] = 0;
    }

private:
    Column<std::uint32_t> m_slotsPlusOne;
    Column<KeyId> m_keys;
    std::uint32_t m_size = 0;
};

} // namespace cachescope
