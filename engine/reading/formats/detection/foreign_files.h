#pragma once

#include "engine/reading/formats/detection/evidence.h"

namespace cachescope {

/// Recognizes well-known kinds of file that are not traces. Returns a phrase such as "a PDF document", with advice on
/// converting it where there is any, or an empty text for all other files.
std::string_view foreignFileKind(const Evidence& evidence);

} // namespace cachescope
