#pragma once

#include "engine/core/bit_tree.h"

namespace cachescope {

/// Optimal caching as interval scheduling. A reuse is a hit if some slot has been free ever since the key's last use,
/// and taking the slot that became free latest loses nothing. This gives Belady's hits from the past alone.
class SlotSchedule
{
public:
    SlotSchedule(std::uint64_t slots, std::size_t length)
        : m_freeFrom(length + 1)
        , m_neverUsed(slots)
    {
    }

    /// Holds a slot over the positions [begin, end), or returns false if none is free. `end` must rise from call to
    /// call.
    bool reserve(std::size_t begin, std::size_t end)
    {
        if (begin < m_earliest)
            return false;
        const std::size_t slot = m_freeFrom.atOrBelow(begin);
        if (slot == BitTree::none && m_neverUsed == 0) {
            m_earliest = begin + 1;
            return false;
        }
        // Insert before erasing: if both bits are in one word, it then never becomes empty, which would update the
        // tree's upper levels twice.
        m_freeFrom.insert(end);
        if (slot != BitTree::none)
            m_freeFrom.erase(slot);
        else
            --m_neverUsed;
        return true;
    }

    /// reserve() is sure to fail for a `begin` below this, since slots only become free at later positions.
    std::size_t earliest() const { return m_earliest; }
    void prefetch(std::size_t begin) const { m_freeFrom.prefetch(begin); }

private:
    BitTree m_freeFrom;
    std::uint64_t m_neverUsed;
    std::size_t m_earliest = 0;
};

} // namespace cachescope
