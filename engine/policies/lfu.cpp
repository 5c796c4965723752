// LFU: evict the lowest count of uses since insertion (Coffman and Denning, "Operating Systems Theory", 1973).

#include "engine/policies/evicting_cache.h"
#include "engine/policies/factories.h"
#include "engine/policies/priority_order.h"

namespace cachescope {
namespace {

struct ByCount
{
    using Priority = std::uint32_t;

    explicit ByCount(const CacheSetup&) { }
    static Priority priority(Priority /*age*/, std::uint32_t count, KeyId) { return count; }
};

} // namespace

std::unique_ptr<Simulator> policies::lfu(const CacheSetup& setup)
{
    return makeEvicting<PriorityOrder<ByCount>>(setup);
}

} // namespace cachescope
