#pragma once

#include "engine/policies/policy.h"
#include "engine/policies/simulator.h"

namespace cachescope {

/// The policy as a cache that is driven a key at a time, behind its admission.
std::unique_ptr<Cache> makeCache(const Policy& policy, CacheSetup setup);

} // namespace cachescope
