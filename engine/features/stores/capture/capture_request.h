#pragma once

#include "engine/core/units.h"
#include "engine/features/stores/capture/server_address.h"

namespace cachescope {

struct CaptureRequest
{
    ServerAddress address;
    std::string password;
    /// The capture stops at whichever of these it reaches first.
    Duration length = std::chrono::hours(1);
    Bytes largest{1U << 30U};
    bool hashesKeys = false;
    /// The most commands a second that ask about keys.
    std::uint64_t probeRate = 1000;
};

/// "30s", "10min". Throws UsageError.
Duration parseCaptureLength(std::string_view text);
/// The value of REDISCLI_AUTH, which redis-cli reads too, or nothing.
std::string passwordInEnvironment();

inline constexpr std::string_view monitorWarning = "MONITOR slows a server, and can halve the throughput of a busy one";

} // namespace cachescope
