#include "engine/features/programs/processor/shadow_cache.h"

#include "engine/core/errors.h"

namespace cachescope {

ShadowCache::ShadowCache(std::uint64_t lines, std::uint32_t firstTime)
    : m_capacity(lines)
    , m_firstTime(firstTime)
{
    m_cursor.m_freeLines = lines;
}

ShadowCache::Cursor ShadowCache::makeRoom(std::size_t ids)
{
    m_states.growTo(ids);
    m_cursor.m_states = m_states.data();
    if (isOutOfTimes())
        renumber();
    return m_cursor;
}

void ShadowCache::renumber()
{
    const std::size_t count = m_capacity - m_cursor.m_freeLines;
    m_oldestFirst.growTo(count);
    const std::span cached(m_oldestFirst.data(), count);
    for (KeyId& id : cached)
        id = m_cursor.takeOldest();

    // With several times for each line, renumbering costs each use little. A small cache gets many more.
    const std::size_t needed = m_firstTime + cached.size() + mostUses;
    if (2 * needed > LineState::latestTime)
        throw ResourceError("a simulated cache holds too many lines; limit the records", {Setting::Limit});
    m_lines.growTo(std::clamp<std::size_t>(8 * needed, 1U << 16U, LineState::latestTime));
    m_isFiled.growTo(m_lines.size() / 64 + 1);
    m_cursor.m_lines = m_lines.data();
    m_cursor.m_isFiled = m_isFiled.data();
    m_cursor.m_firstWord = 0;
    m_cursor.m_now = m_firstTime;
    for (const KeyId id : cached) {
        m_states[id].setTime(m_cursor.m_now);
        m_cursor.file(id, m_cursor.m_now++);
    }
}

} // namespace cachescope
