#pragma once

#include "engine/session/results/topic.h"

#include <istream>

namespace cachescope {

/// Parses JSON from a file that anyone may have written, in time that is linear in its length. The stream must be able
/// to seek. Throws the JSON library's exceptions if the text is no JSON, and InputError if it is nested deeper, or has
/// larger objects, than any saved analysis.
Json parseBoundedJson(std::istream& file);

} // namespace cachescope
