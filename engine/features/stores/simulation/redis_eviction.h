#pragma once

#include "engine/policies/simulator.h"

namespace cachescope {

namespace policies {
/// Eviction by sampling, as Redis's allkeys-lfu and allkeys-lru do it.
std::unique_ptr<Simulator> redisLfu(const CacheSetup& setup);
std::unique_ptr<Simulator> redisLru(const CacheSetup& setup);
} // namespace policies

} // namespace cachescope
