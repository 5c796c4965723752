#pragma once

#include "engine/policies/policy.h"

namespace cachescope {

/// In the order of every list.
std::vector<PolicyKind> builtInKinds();

} // namespace cachescope
