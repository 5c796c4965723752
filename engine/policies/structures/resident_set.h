#pragma once

#include "engine/core/hashing.h"
#include "engine/policies/simulator.h"

namespace cachescope {

struct BareSlot
{
    KeyId id;
};

/// The cached keys in an array with no gaps, from which a policy can draw at random. A `Slot` has the key's `id`, and
/// whatever else a draw must find in the same cache line.
template <typename Slot = BareSlot>
class ResidentSet
{
public:
    explicit ResidentSet(const CacheSetup& setup)
        : m_placesPlusOne(setup.keyCount())
        , m_slots(setup.mostResident())
    {
    }

    std::size_t size() const { return m_size; }
    const Slot& operator[](std::size_t place) const { return m_slots[place]; }
    Slot& slotOf(KeyId id) { return m_slots[m_placesPlusOne[id] - 1]; }
    bool contains(KeyId id) const { return m_placesPlusOne[id] != 0; }
    void prefetch(KeyId id) const { m_placesPlusOne.prefetch(id); }

    void add(const Slot& slot)
    {
        m_slots[m_size] = slot;
        m_placesPlusOne[slot.id] = ++m_size;
    }

    /// The last slot moves into the gap.
    void remove(KeyId id)
    {
        const Slot last = m_slots[--m_size];
        slotOf(id) = last;
        m_placesPlusOne[last.id] = m_placesPlusOne[id];
        m_placesPlusOne[id] = 0;
    }

    /// Calls `visit` for `count` slots drawn at random, or for every slot if there are no more than that.
    template <typename Visit>
    void sample(std::size_t count, SeededRandom& random, const Visit& visit) const
    {
        for (std::size_t drawn = 0; drawn < std::min(count, size()); ++drawn)
            visit(m_slots[size() <= count ? drawn : random.below(size())]);
    }

private:
    Column<std::uint32_t> m_placesPlusOne;
    Column<Slot> m_slots;
    std::uint32_t m_size = 0;
};

} // namespace cachescope
