#pragma once

#include "engine/policies/policy.h"
#include "engine/policies/simulator.h"

namespace cachescope {

/// Makes the policy's cache in its key-by-key form, with the policy's admission rules in front of it.
std::unique_ptr<Cache> makeCache(const Policy& policy, CacheSetup setup);

} // namespace cachescope
