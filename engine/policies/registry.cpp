#include "engine/policies/registry.h"

#include "engine/core/text.h"

#include <fmt/core.h>

namespace cachescope {
namespace {

constexpr std::string_view equalPages = "its published rules count pages of equal size";

constexpr auto table = std::to_array<Policy>({
    {"belady",
     "Belady",
     "Evicts what is next used farthest ahead. It needs the future, and sets the bar.",
     policies::belady,
     {},
     true},
    {"lru", "LRU", "Evicts the least recently used.", policies::lru, {}, true},
    {"lfuda", "LFUDA", "LFU with dynamic aging, so that old favourites can fade.", policies::lfuda},
    {"fifo", "FIFO", "Evicts the oldest insertion, whatever its hits.", policies::fifo},
    {"arc", "ARC", "Balances recency against frequency, guided by what it evicted lately.", policies::arc, equalPages},
    {"s3fifo",
     "S3-FIFO",
     "A small probation queue drops one-time keys early; a main queue keeps the rest.",
     policies::s3Fifo,
     {},
     false,
     10},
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
    {"random", "Random", "Evicts a uniformly chosen key.", policies::random},
    {"belady-bypass", "Belady bypass", "Belady, but a key needed later than all cached ones stays out.",
     policies::beladyBypass, "with mixed sizes, no single rule says when an object should stay out", true},
});

std::string simplified(std::string_view name)
{
    std::string simple = lowerCased(name);
    std::erase_if(simple, [](char c) { return c == '-' || c == '_'; });
    return simple;
}

} // namespace

std::span<const Policy> allPolicies()
{
    return table;
}

const Policy* findPolicy(std::string_view name)
{
    const auto found = std::find_if(table.begin(), table.end(),
                                    [&](const Policy& policy) { return simplified(policy.name) == simplified(name); });
    return found == table.end() ? nullptr : &*found;
}

const Policy& policyNamed(std::string_view name)
{
    if (const Policy* policy = findPolicy(name))
        return *policy;
    std::vector<std::string> names;
    names.reserve(table.size());
    for (const Policy& policy : table)
        names.emplace_back(policy.name);
    throw UsageError(fmt::format("unknown policy '{}'; choose from {}", printable(name), joined(names, ", ")));
}

std::vector<const Policy*> policiesNamed(std::string_view list, Unit unit)
{
    std::vector<const Policy*> chosen;
    for (const std::string& name : splitAt(list, ',')) {
        if (name != "all") {
            chosen.push_back(&policyNamed(name));
            continue;
        }
        for (const Policy& policy : table) {
            if (policy.supports(unit))
                chosen.push_back(&policy);
        }
    }
    return chosen;
}

const Policy& lruPolicy()
{
    static const Policy& policy = policyNamed("lru");
    return policy;
}

const Policy& beladyPolicy()
{
    static const Policy& policy = policyNamed("belady");
    return policy;
}

std::vector<const Policy*> defaultPolicies()
{
    return policiesNamed("belady,lru,lfuda,fifo,arc,s3fifo");
}

} // namespace cachescope
