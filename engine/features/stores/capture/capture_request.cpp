#include "engine/features/stores/capture/capture_request.h"

#include "engine/core/errors.h"

#include <cstdlib>

namespace cachescope {

Duration parseCaptureLength(std::string_view text)
{
    const auto length = parseDuration(text);
    if (!length || *length < std::chrono::milliseconds(1) || *length > std::chrono::days(30))
        throw UsageError("give a time of up to 30 days with its unit, such as 30s, 10min or 1h");
    return std::chrono::duration_cast<Duration>(*length);
}

std::string passwordInEnvironment()
{
    const char* password = std::getenv("REDISCLI_AUTH");
    return password ? password : "";
}

} // namespace cachescope
