#pragma once

#include "engine/core/column.h"
#include "engine/core/units.h"

#include <bit>
#include <vector>

namespace cachescope {

/// What a level knows of one line, in 32 bits: the time of its last use, and where it is cached. A line that was never
/// used has all bits 0.
struct LineState
{
    static constexpr std::uint32_t inShadow = 1;
    /// Only TimedSets uses these two flags.
    static constexpr std::uint32_t inSet = 2;
    static constexpr std::uint32_t dirty = 4;
    static constexpr std::uint32_t flags = 7;
    static constexpr unsigned timeShift = 3;
    static constexpr std::uint32_t latestTime = UINT32_MAX >> timeShift;

    std::uint32_t bits;

    std::uint32_t time() const { return bits >> timeShift; }
    bool has(std::uint32_t wanted) const { return (bits & wanted) == wanted; }
    void setTime(std::uint32_t time) { bits = time << timeShift | (bits & flags); }
};

/// A fully associative LRU cache with as many lines as a real one. It tells the classes of misses apart: a miss of the
/// real cache that hits here is a conflict.
///
/// Each cached line is filed under a time, and a bit for each time says whether a line is filed there. A hit only notes
/// the new time in the line's state. The search for a victim takes the line that is filed earliest; if that line has
/// been used since, it is filed again under the time of that use, and the search goes on. The states are kept by id,
/// and neighbouring lines have neighbouring ids, so they are visited with the same locality as the program's memory.
class ShadowCache
{
public:
    enum class Presence : std::uint8_t { NeverUsed, Evicted, Cached };
    /// The most uses between two calls of makeRoom().
    static constexpr std::size_t mostUses = 2048;

    /// All that a loop needs of the cache, as a value that can stay in registers. It is valid until makeRoom(), and
    /// must be given back with resume().
    class Cursor
    {
    public:
        struct Use
        {
            Presence presence = Presence::Cached;
            /// The line that made room, or 0.
            KeyId evicted = 0;
        };

        LineState& stateOf(KeyId id) const { return m_states[id]; }

        /// For a line that is known to be cached.
        [[gnu::always_inline]] void useCached(LineState& state) { state.setTime(m_now++); }
        /// `id` is not 0.
        [[gnu::always_inline]] Use use(KeyId id)
        {
            const LineState before = m_states[id];
            m_states[id].setTime(m_now++);
            if (before.has(LineState::inShadow))
                return {};
            m_states[id].bits |= LineState::inShadow;
            file(id, m_now - 1);
            Use use{before.bits == 0 ? Presence::NeverUsed : Presence::Evicted};
            if (m_freeLines > 0) [[unlikely]] {
                --m_freeLines;
            } else {
                use.evicted = takeOldest();
                m_states[use.evicted].bits &= ~LineState::inShadow;
            }
            return use;
        }

    private:
        friend class ShadowCache;

        [[gnu::always_inline]] void file(KeyId id, std::uint32_t time)
        {
            m_lines[time] = id;
            m_isFiled[time / 64] |= std::uint64_t{1} << time % 64;
        }
        [[gnu::always_inline]] KeyId takeOldest()
        {
            while (true) {
                while (m_isFiled[m_firstWord] == 0)
                    ++m_firstWord;
                const std::uint64_t word = m_isFiled[m_firstWord];
                m_isFiled[m_firstWord] = word & (word - 1);
                const std::uint32_t time = 64 * m_firstWord + static_cast<std::uint32_t>(std::countr_zero(word));
                const KeyId id = m_lines[time];
                if (m_states[id].time() == time)
                    return id;
                file(id, m_states[id].time());
            }
        }

        LineState* m_states = nullptr;
        /// Both by time.
        KeyId* m_lines = nullptr;
        std::uint64_t* m_isFiled = nullptr;
        /// No line is filed in the words before this one.
        std::uint32_t m_firstWord = 0;
        std::uint32_t m_now = 0;
        std::uint64_t m_freeLines = 0;
    };

    /// The times below `firstTime`, which is at least 1, are left for the caller to give to lines that are not cached.
    ShadowCache(std::uint64_t lines, std::uint32_t firstTime);

    /// Whether the next makeRoom() will give the cached lines new times, in the same order, from `firstTime` on.
    bool isOutOfTimes() const { return m_cursor.m_now + mostUses > m_lines.size(); }
    /// Makes room for `mostUses` more uses, of lines whose ids are below `ids`.
    Cursor makeRoom(std::size_t ids);
    void resume(const Cursor& cursor) { m_cursor = cursor; }
    LineState& stateOf(KeyId id) { return m_states[id]; }

private:
    void renumber();

    std::uint64_t m_capacity;
    std::uint32_t m_firstTime;
    Column<LineState> m_states;
    Column<KeyId> m_lines;
    Column<std::uint64_t> m_isFiled;
    Column<KeyId> m_oldestFirst;
    Cursor m_cursor;
};

} // namespace cachescope
