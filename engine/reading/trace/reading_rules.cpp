#include "engine/reading/trace/reading_rules.h"

namespace cachescope {

std::optional<Playback> playbackSuggestedBy(const TraceInfo& info)
{
    for (const Playback& playback : allPlaybacks()) {
        if (info.playback().isPlain() && playback.rules<ReadingRules>()->isSuggestedBy(info))
            return playback;
    }
    return std::nullopt;
}

} // namespace cachescope
