#include "tests/support/naive_policies.h"

#include <set>

namespace cachescope::naive {

std::vector<std::uint64_t> distances(const Keys& keys)
{
    std::vector<std::uint64_t> found;
    for (std::size_t now = 0; now < keys.size(); ++now) {
        std::set<Key> between;
        std::size_t at = now;
        for (; at > 0 && keys[at - 1] != keys[now]; --at)
            between.insert(keys[at - 1]);
        found.push_back(at == 0 ? infinite : between.size());
    }
    return found;
}

std::vector<std::uint64_t> workingSets(const std::vector<Keys>& records, std::size_t window)
{
    std::vector<std::uint64_t> sizes;
    for (std::size_t end = 1; end <= records.size(); ++end) {
        std::set<Key> inside;
        for (std::size_t record = end - std::min(end, window); record < end; ++record)
            inside.insert(records[record].begin(), records[record].end());
        sizes.push_back(inside.size());
    }
    return sizes;
}

std::vector<Policy> policiesAndVariants(Circumstances circumstances)
{
    std::vector<Policy> policies = policiesNamed(
        "all,s3fifo:small=0.35:ghost=2:promote=3,2q:in=0.6:ghost=0.2,lirs:hir=0.3,wtinylfu:adaptive=1,"
        "wtinylfu:window=0.3:protected=0.5:adaptive=1,slru:protected=1,slru:protected=0,lru-k:k=3:ghost=0,"
        "mq:queues=3:lifetime=0.5:ghost=1,clockpro:ghost=0.3,hyperbolic:samples=3,lhd:samples=4:interval=100,"
        "lecar:rate=1:ghost=2,lecar:counts=1,redis-basic:rule=allkeys-random,cacheus:new=0.01:ghost=1,qdlp:small=0.5:"
        "ghost=0");
    std::erase_if(policies, [&](const Policy& policy) { return !circumstances.allow(policy); });
    return policies;
}

std::vector<bool> outcomes(std::string_view policy, const Keys& keys, const Cache& cache)
{
    const Rules rules = rulesOf(policy, keys, cache);
    std::vector<bool> missed;
    for (std::size_t now = 0; now < keys.size(); ++now)
        missed.push_back(!rules.access(now));
    return missed;
}

std::uint64_t misses(std::string_view policy, const Keys& keys, std::uint64_t capacity, std::size_t warmup)
{
    const std::vector<bool> missed = outcomes(policy == "gdsf" ? "lfuda" : policy, keys, {capacity});
    return static_cast<std::uint64_t>(std::count(missed.begin() + static_cast<long>(warmup), missed.end(), true));
}

} // namespace cachescope::naive
