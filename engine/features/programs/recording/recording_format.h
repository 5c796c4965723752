#pragma once

#include "engine/reading/formats/detection/evidence.h"

namespace cachescope {

namespace probes {
/// Reads the references that a RecordingStream has unpacked.
std::optional<Reading> recording(const Evidence& evidence);
} // namespace probes

} // namespace cachescope
