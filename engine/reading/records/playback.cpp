#include "engine/reading/records/playback.h"

namespace cachescope {

const PlaybackKind& Playback::kind() const
{
    static constexpr PlaybackKind plain;
    return m_rules ? m_rules->kind() : plain;
}

std::strong_ordering Playback::operator<=>(const Playback& other) const
{
    return m_rules && isOfSameKind(other) ? m_rules->compare(*other.m_rules) : kind().title <=> other.kind().title;
}

} // namespace cachescope
