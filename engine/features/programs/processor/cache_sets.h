// The two ways in which the sets of a cache are kept. Both evict the least recently used line of a set.

#pragma once

#include "engine/core/limits.h"
#include "engine/features/programs/processor/processor.h"
#include "engine/features/programs/processor/shadow_cache.h"

namespace cachescope {

/// What one use of a line did to a set-associative cache and to its shadow.
struct LineUse
{
    bool isHit = true;
    ShadowCache::Presence inShadow = ShadowCache::Presence::Cached;
    bool evicts = false;
    bool evictsDirty = false;
};

/// Holds each set's ways in one array, and finds the set of a line. It is a value that can stay in registers.
class SetArray
{
public:
    SetArray(const Geometry& geometry, std::uint32_t* entries)
        : m_entries(entries)
        , m_sets(geometry.sets)
        , m_ways(geometry.ways)
    {
    }

    bool hasOneSet() const { return m_sets == 1; }
    std::span<std::uint32_t> setOf(std::uint64_t line) const
    {
        const std::uint64_t mask = m_sets - 1;
        return {m_entries + ((m_sets & mask) == 0 ? line & mask : line % m_sets) * m_ways, m_ways};
    }

private:
    std::uint32_t* m_entries;
    std::uint64_t m_sets;
    std::uint32_t m_ways;
};

/// For a small cache, which sees mostly hits. A hit is one look at the line's state and one store, with no branch on
/// the way that holds the line. A set lists its lines' ids in no order, so a miss compares the times of them all.
struct TimedSets
{
    /// Past this many lines, the states of a set's lines lie too far apart to be visited on every miss.
    static bool suit(const Geometry& geometry) { return geometry.sets == 1 || geometry.lines() <= 2048; }

    /// Uses the line if it is in both its set and the shadow, and says whether it was.
    [[gnu::always_inline]] static bool hitsPlainly(ShadowCache::Cursor& shadow, LineState& state, bool writes)
    {
        if (!state.has(LineState::inShadow | LineState::inSet)) [[unlikely]]
            return false;
        state.bits |= static_cast<std::uint32_t>(writes) * LineState::dirty;
        shadow.useCached(state);
        return true;
    }

    [[gnu::always_inline]] static LineUse use(const SetArray& sets, ShadowCache::Cursor& shadow, std::uint64_t line,
                                              KeyId id, bool writes)
    {
        LineState& state = shadow.stateOf(id);
        if (hitsPlainly(shadow, state, writes))
            return {};
        const bool isHit = state.has(LineState::inSet);
        const auto [presence, evictedFromShadow] = shadow.use(id);
        state.bits |= LineState::inSet | static_cast<std::uint32_t>(writes) * LineState::dirty;
        if (isHit)
            return {true, presence};
        // A cache of one set is its own shadow.
        const KeyId victim = sets.hasOneSet() ? evictedFromShadow : replaceOldest(sets.setOf(line), shadow, id);
        const bool wasDirty = shadow.stateOf(victim).has(LineState::dirty);
        shadow.stateOf(victim).bits &= ~(LineState::inSet | LineState::dirty);
        return {false, presence, victim != 0, wasDirty};
    }

    /// Call before the shadow renumbers its times. A line that is in its set but no longer in the shadow is older than
    /// any that is in both, so it gets its rank among such lines of the set, from 1 up to the number of ways.
    static void rankLinesOutsideShadow(const Geometry& geometry, const SetArray& sets, ShadowCache& shadow);

private:
    /// An empty way holds id 0, whose time is 0, and so is filled first.
    [[gnu::always_inline]] static KeyId replaceOldest(std::span<KeyId> set, const ShadowCache::Cursor& shadow, KeyId id)
    {
        // With the way's number in the low bits, finding the oldest needs no branch.
        std::uint64_t oldest = UINT64_MAX;
        for (std::size_t way = 0; way < set.size(); ++way)
            oldest = std::min(oldest, std::uint64_t{shadow.stateOf(set[way]).bits} << 32U | way);
        return std::exchange(set[oldest & UINT32_MAX], id);
    }
};

/// For a large cache, which sees mostly what a small one has missed. A set is an array of tags, the most recently used
/// first, so a miss stays within that array. A tag is twice the line's id, plus one if the line has been written to.
struct OrderedSets
{
    static_assert(limits::distinctKeys + 64 <= UINT32_MAX / 2, "an id must leave a bit for the tag");

    [[gnu::always_inline]] static LineUse use(const SetArray& sets, ShadowCache::Cursor& shadow, std::uint64_t line,
                                              KeyId id, bool writes)
    {
        const ShadowCache::Presence presence = shadow.use(id).presence;
        const std::span<std::uint32_t> set = sets.setOf(line);
        const std::uint32_t own = 2 * id + static_cast<std::uint32_t>(writes);
        std::uint32_t carried = own;
        for (std::uint32_t& way : set) {
            carried = std::exchange(way, carried);
            if ((carried ^ own) < 2) {
                set.front() |= carried;
                return {true, presence};
            }
        }
        return {false, presence, carried != 0, carried % 2 != 0};
    }
};

} // namespace cachescope
