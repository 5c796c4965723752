#pragma once

#include "engine/formats/sample.h"

namespace cachescope {

/// What a well-known file that is no trace is, and how to get a trace from it: "a PDF document". Empty for others.
std::string_view foreignFileKind(const Sample& sample);

} // namespace cachescope
