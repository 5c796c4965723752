#pragma once

#include "engine/reading/trace/trace_info.h"

#include <string>

namespace cachescope {

enum class Audience : std::uint8_t { CommandLine, Window };

/// "--skip, --limit", or "skipped records, a limit on records".
std::string settingNames(const std::vector<Setting>& settings, Audience audience);

/// The message, and the flags that could get past it.
std::string withFlags(const Problem& problem);

/// What to say of a trace that is read plainly but seems meant for another playback. Otherwise empty.
std::string playbackHint(const TraceInfo& info, Audience audience);

} // namespace cachescope
