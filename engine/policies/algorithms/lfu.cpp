// LFU: evict the lowest count of uses since insertion (Coffman and Denning, "Operating Systems Theory", 1973).

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/branchless.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/priority_order.h"

namespace cachescope {
namespace {

/// New keys wait in PriorityOrder's plain queue with a count of 1, and every key in its heap has been hit. So the
/// victim is the queue's front, unless that key has been hit too.
class Lfu : public PriorityOrder<ByCount>
{
public:
    using PriorityOrder::PriorityOrder;

    bool isRoutine(KeyId id) const
    {
        prefetch(inOrder().upcoming().id);
        return !inOrder().empty() && branchless::either(contains(id), countOf(inOrder().front().id) == 1);
    }

    bool accessRoutinely(KeyId id)
    {
        const std::uint32_t count = countOf(id) + 1;
        const bool hit = count > 1;
        const std::uint32_t now = tick();
        entries()[branchless::choose(hit, id, inOrder().front().id)].count = 0;
        entries()[id] = {count, now, count};
        inOrder().shiftIf(!hit, {1, now, id});
        return hit;
    }
};

} // namespace

std::unique_ptr<Simulator> policies::lfu(const CacheSetup& setup)
{
    return makeEvicting<Lfu>(setup);
}

} // namespace cachescope
