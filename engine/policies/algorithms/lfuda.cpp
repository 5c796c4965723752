// LFU with dynamic aging (Arlitt et al., "Evaluating Content Management Techniques for Web Proxy Caches", 2000): each
// use adds the count to the last victim's priority, so keys that were popular long ago are overtaken in the end.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/priority_order.h"

namespace cachescope {
namespace {

struct ByCountAndAge
{
    /// 32 bits suffice: the age is a sum of the use counts of evicted keys, so no priority exceeds the number of
    /// accesses.
    using Priority = std::uint32_t;

    explicit ByCountAndAge(const CacheSetup&) { }
    static Priority priority(Priority age, std::uint32_t count, KeyId) { return age + count; }
};

} // namespace

std::unique_ptr<Simulator> policies::lfuda(const CacheSetup& setup)
{
    return makeEvicting<PriorityOrder<ByCountAndAge>>(setup);
}

} // namespace cachescope
