#pragma once

#include "engine/policies/simulator.h"
#include "engine/policies/structures/branchless.h"

namespace cachescope {

/// Which keys are resident, and which of those were hit since a hand last passed them.
class ReferenceBits
{
public:
    explicit ReferenceBits(const CacheSetup& setup)
        : m_states(setup.keyCount())
    {
    }

    bool touch(KeyId id)
    {
        if (m_states[id] == State::Absent)
            return false;
        m_states[id] = State::Referenced;
        return true;
    }

    bool contains(KeyId id) const { return m_states[id] != State::Absent; }
    void prefetch(KeyId id) const { m_states.prefetch(id); }

protected:
    void admit(KeyId id) { m_states[id] = State::Unreferenced; }
    void dismiss(KeyId id) { m_states[id] = State::Absent; }

    /// Clears the key's bit, and says whether it was set.
    bool survivesHand(KeyId id) { return std::exchange(m_states[id], State::Unreferenced) == State::Referenced; }

    /// Whether the access needs no sweep: `id` is cached, or the key at the hand can be evicted at once.
    bool hitsOrReplaces(KeyId id, KeyId atHand) const
    {
        return branchless::either(contains(id), m_states[atHand] != State::Referenced);
    }

    /// With no branch: marks `id` as hit if it is cached, or else caches it in place of `victim`. Returns true on a
    /// hit.
    bool touchOrReplace(KeyId id, KeyId victim)
    {
        const bool hit = contains(id);
        m_states[branchless::choose(hit, id, victim)] = State::Absent;
        m_states[id] = static_cast<State>(1 + static_cast<int>(hit));
        return hit;
    }

private:
    enum class State : std::uint8_t { Absent, Unreferenced, Referenced };

    Column<State> m_states;
};

} // namespace cachescope
