#include "engine/policies/registry.h"

#include "engine/core/named_rows.h"
#include "engine/policies/factories.h"

#include <deque>

namespace cachescope {
namespace {

std::vector<PolicyKind> builtInKinds()
{
    const std::string equalPages = "its published rules count pages of equal size";
    const PolicyParameter redisSamples{"samples", "Keys drawn for each eviction, as maxmemory-samples", 5, 1, 64};
    return {
        {.name = "belady",
         .title = "Belady",
         .explanation = "Evicts what is next used farthest ahead. It needs the future, and sets the bar.",
         .make = policies::belady,
         .isMonotone = true,
         .needsTheFuture = true},
        {.name = "lru",
         .title = "LRU",
         .explanation = "Evicts the least recently used.",
         .make = policies::lru,
         .isMonotone = true},
        {"lfuda", "LFUDA", "LFU with dynamic aging, so that old favourites can fade.", policies::lfuda},
        {"fifo", "FIFO", "Evicts the oldest insertion, whatever its hits.", policies::fifo},
        {"arc", "ARC", "Balances recency against frequency, guided by what it evicted lately.", policies::arc,
         equalPages},
        {.name = "s3fifo",
         .title = "S3-FIFO",
         .explanation = "A small probation queue drops one-time keys early; a main queue keeps the rest.",
         .make = policies::s3Fifo,
         .timesLargest = 10},
        {"sieve", "SIEVE", "A hand sweeps the queue and evicts the first key not hit since it last passed.",
         policies::sieve},
        {"clock", "CLOCK", "FIFO with a second chance for keys that were hit.", policies::clock},
        {"lfu", "LFU", "Evicts the least often used.", policies::lfu},
        {"2q", "2Q", "Admits a key to the main LRU only when it returns after a first stay.", policies::twoQueue,
         equalPages},
        {"lirs", "LIRS", "Keeps the keys whose last reuse distance was shortest.", policies::lirs, equalPages},
        {"wtinylfu", "W-TinyLFU", "A frequency sketch decides who may move from a small window to the main cache.",
         policies::windowTinyLfu, "its admission test weighs one candidate against one victim of the same size"},
        {"gdsf", "GDSF", "Favours small, often used objects, with aging.", policies::gdsf},
        {"mru", "MRU", "Evicts the most recently used, which suits loops larger than the cache.", policies::mru},
        {.name = "random",
         .title = "Random",
         .explanation = "Evicts a uniformly chosen key.",
         .make = policies::random,
         .usesSeed = true},
        {.name = "belady-bypass",
         .title = "Belady bypass",
         .explanation = "Belady, but a key needed later than all cached ones stays out.",
         .make = policies::beladyBypass,
         .whyNoBytes = "with mixed sizes, no single rule says when an object should stay out",
         .isMonotone = true,
         .needsTheFuture = true},
        {.name = "redis-lru",
         .title = "Redis LRU",
         .explanation = "The server's allkeys-lru: the longest idle of a few keys drawn at random.",
         .make = policies::redisLru,
         .usesSeed = true,
         .parameters = {redisSamples},
         .isServer = true},
        {.name = "redis-lfu",
         .title = "Redis LFU",
         .explanation = "The server's allkeys-lfu: the least used of a few keys drawn at random.",
         .make = policies::redisLfu,
         .usesSeed = true,
         .parameters = {redisSamples,
                        {"log-factor", "How slowly a count rises, as lfu-log-factor", 10, 0, 1000},
                        {"decay", "Idle minutes for a count to fall by one, as lfu-decay-time", 1, 0, 10'000}},
         .isServer = true},
    };
}

class Registry
{
public:
    Registry()
    {
        for (PolicyKind& kind : builtInKinds())
            add(std::move(kind));
    }

    Policy add(PolicyKind kind)
    {
        const std::lock_guard lock(m_mutex);
        if (findNamed(m_kinds, kind.name))
            throw UsageError("there already is a policy named " + printable(kind.name));
        kind.rank = m_kinds.size();
        return Policy(m_kinds.emplace_back(std::move(kind)));
    }

    std::vector<Policy> all() const
    {
        const std::lock_guard lock(m_mutex);
        return {m_kinds.begin(), m_kinds.end()};
    }

    Policy named(std::string_view name) const
    {
        const std::lock_guard lock(m_mutex);
        return Policy(rowNamed(m_kinds, name, "policy"));
    }

private:
    mutable std::mutex m_mutex;
    /// Policies point into it, and a deque never moves what it holds.
    std::deque<PolicyKind> m_kinds;
};

Registry& registry()
{
    static Registry instance;
    return instance;
}

} // namespace

Policy registerPolicy(PolicyKind kind)
{
    return registry().add(std::move(kind));
}

std::vector<Policy> allPolicies()
{
    return registry().all();
}

Policy policyNamed(std::string_view text)
{
    const std::vector<std::string> parts = splitAt(text, ':');
    Policy policy = registry().named(parts.front());
    for (const std::string& assignment : std::span(parts).subspan(1))
        policy = policy.with(assignment);
    return policy;
}

std::optional<Policy> findPolicy(std::string_view text)
{
    try {
        return policyNamed(text);
    } catch (const UsageError&) {
        return std::nullopt;
    }
}

std::vector<Policy> policiesNamed(std::string_view list, Unit unit, bool inStore)
{
    std::vector<Policy> chosen;
    for (const std::string& name : splitAt(list, ',')) {
        if (name != "all") {
            chosen.push_back(policyNamed(name));
            continue;
        }
        for (const Policy& policy : allPolicies()) {
            if (policy.supports(unit, inStore))
                chosen.push_back(policy);
        }
    }
    return chosen;
}

const Policy& lruPolicy()
{
    static const Policy policy = policyNamed("lru");
    return policy;
}

const Policy& beladyPolicy()
{
    static const Policy policy = policyNamed("belady");
    return policy;
}

std::vector<Policy> defaultPolicies()
{
    return policiesNamed("belady,lru,lfuda,fifo,arc,s3fifo");
}

} // namespace cachescope
