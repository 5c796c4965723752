// MRU: evict the most recently used. On a loop larger than the cache it keeps a part, where LRU keeps nothing useful
// (Chou and DeWitt, VLDB 1985).

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/recency_order.h"

namespace cachescope {
namespace {

struct Mru : RecencyOrder
{
    using RecencyOrder::RecencyOrder;

    KeyId nextVictim() const { return m_list.newest(Listed::Yes); }
};

} // namespace

std::unique_ptr<Simulator> policies::mru(const CacheSetup& setup)
{
    return makeEvicting<Mru>(setup);
}

} // namespace cachescope
