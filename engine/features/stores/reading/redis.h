#pragma once

#include "engine/reading/formats/detection/evidence.h"

namespace cachescope {

namespace probes {
/// Reads the output of the MONITOR command of Redis.
std::optional<Reading> redis(const Evidence& evidence);
/// Reads what "cachescope-cli capture" writes.
std::optional<Reading> capture(const Evidence& evidence);
} // namespace probes

} // namespace cachescope
