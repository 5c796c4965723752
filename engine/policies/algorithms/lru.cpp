// LRU: evict the least recently used. Its whole curve comes from the reuse distances (Mattson et al., 1970). This
// simulation is for callers that need each access's outcome, and for byte capacities below the largest object.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/recency_order.h"

namespace cachescope {
namespace {

struct Lru : RecencyOrder
{
    using RecencyOrder::RecencyOrder;

    KeyId nextVictim() const { return m_list.oldest(Listed::Yes); }
};

} // namespace

std::unique_ptr<Simulator> policies::lru(const CacheSetup& setup)
{
    return makeEvicting<Lru>(setup);
}

} // namespace cachescope
