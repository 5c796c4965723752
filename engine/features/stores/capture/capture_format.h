// The file that a capture writes. docs/captures.md describes it.

#pragma once

#include "engine/features/stores/reading/redis_commands.h"
#include "engine/reading/records/observed_server.h"

namespace cachescope {

inline constexpr std::string_view captureSuffix = ".cscap";

struct CaptureHeader
{
    /// Its text always has this length, so that it can be written again as more becomes known.
    static constexpr std::size_t length = 4096;

    ObservedServer server;
    std::vector<std::string> notes;
    std::vector<std::string> warnings;

    std::string text() const;
};

/// `time` is in seconds since 1970.
void appendCaptureLine(std::string_view time, const KeyUse& use, std::string& out);

} // namespace cachescope
