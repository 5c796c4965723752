#pragma once

#include "engine/policies/simulator.h"

namespace cachescope {

/// The values of maxmemory-policy that pay no heed to how keys are used.
inline constexpr std::string_view basicRedisRules = "noeviction allkeys-random volatile-random volatile-ttl";

namespace policies {
/// Eviction by sampling, as Redis does it.
std::unique_ptr<Simulator> redisLfu(const CacheSetup& setup);
std::unique_ptr<Simulator> redisLru(const CacheSetup& setup);
std::unique_ptr<Simulator> redisBasic(const CacheSetup& setup);
} // namespace policies

} // namespace cachescope
