#pragma once

#include "engine/session/results/scene.h"

namespace cachescope {

/// Asks nothing of its own, and applies only to stores. It marks what shows the Overview's topics in a store's terms.
extern const Topic storeTopic;
/// Each policy's hit rate against the TTL at capacity A, and that of unlimited memory.
extern const Topic ttlTopic;

} // namespace cachescope
