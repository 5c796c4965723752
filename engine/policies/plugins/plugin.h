#pragma once

#include "engine/policies/policy.h"

namespace cachescope {

/// Runs the library's code, and registers its policy for as long as the process lasts; a second call gives the same
/// policy. Only a user's own request may lead here. Throws InputError.
Policy loadPlugin(const std::string& path);

} // namespace cachescope
