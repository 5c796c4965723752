#include "tests/support/naive_policies.h"

#include "tests/support/naive_families.h"

namespace cachescope::naive {
namespace {

Rules familyRulesOf(const Policy& policy, const Keys& keys, const Cache& cache)
{
    const Setup setup{policy.kind().name, policy.parameters(), cache.capacity,
                      cache.weight,       cache.size,          cache.isInBytes()};
    switch (policy.kind().family) {
    case PolicyFamily::Recency:
        return recencyRulesOf(setup, keys);
    case PolicyFamily::Frequency:
        return frequencyRulesOf(setup, keys);
    case PolicyFamily::Filtering:
        return filteringRulesOf(setup, keys);
    case PolicyFamily::Adaptive:
        return adaptiveRulesOf(setup, keys);
    case PolicyFamily::Server:
        return serverRulesOf(setup, keys);
    case PolicyFamily::Clairvoyant:
        return clairvoyantRulesOf(setup, keys);
    case PolicyFamily::Plugin:
        break;
    }
    return {};
}

Rules ownRulesOf(const Policy& policy, const Keys& keys, const Cache& cache)
{
    Rules rules = familyRulesOf(policy, keys, cache);
    if (!rules.access)
        qFatal("%s needs a naive version in the file of its family", policy.name().c_str());
    return rules;
}

} // namespace

Rules rulesOf(std::string_view policy, const Keys& keys, const Cache& cache)
{
    const Admission admission = policyNamed(policy).admission();
    if (admission.isOpen())
        return ownRulesOf(policyNamed(policy), keys, cache);
    // A policy sees only the admitted keys, except Belady, which needs the whole future.
    const bool seesAll = policyNamed(policy).kind().needsTheFuture();
    const auto passed = std::make_shared<Keys>();
    Rules rules = ownRulesOf(policyNamed(policy), seesAll ? keys : *passed, cache);
    rules.access = [=, &keys, &cache, inner = rules.access](std::size_t now) {
        const auto end = keys.begin() + static_cast<long>(now);
        if ((admission.largest && cache.size(keys[now]) > admission.largest->count())
            || (admission.rule == Admission::Rule::SecondUse && std::find(keys.begin(), end, keys[now]) == end))
            return false;
        passed->push_back(keys[now]);
        return inner(seesAll ? now : passed->size() - 1);
    };
    return rules;
}

} // namespace cachescope::naive
