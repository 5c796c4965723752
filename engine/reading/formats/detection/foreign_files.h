#pragma once

#include "engine/reading/formats/detection/evidence.h"

namespace cachescope {

/// What a well-known file that is no trace is, and how to get a trace from it: "a PDF document". Empty for others.
std::string_view foreignFileKind(const Evidence& evidence);

} // namespace cachescope
