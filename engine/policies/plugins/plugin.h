#pragma once

#include "engine/policies/policy.h"

namespace cachescope {

/// Loads a shared library and registers its policy for the rest of the process; a second call gives the same policy.
/// This runs the library's code, so call it only at the user's own request. Throws InputError.
Policy loadPlugin(const std::string& path);

} // namespace cachescope
