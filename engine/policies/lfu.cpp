// LFU: evict the lowest count of uses since insertion (Coffman and Denning, "Operating Systems Theory", 1973).

#include "engine/policies/evicting_cache.h"
#include "engine/policies/factories.h"
#include "engine/policies/priority_order.h"

namespace cachescope {

std::unique_ptr<Simulator> policies::lfu(const CacheSetup& setup)
{
    return makeEvicting<PriorityOrder<ByCount>>(setup);
}

} // namespace cachescope
