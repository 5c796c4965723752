#pragma once

#include "engine/session/results/scene.h"

namespace cachescope {

/// Asks nothing, and applies only to stores. An exhibit lists it beside the Overview's topics to be for stores alone.
extern const Topic storeTopic;
/// Each policy's hit rate against the TTL at capacity A, and that of unlimited memory.
extern const Topic ttlTopic;

} // namespace cachescope
