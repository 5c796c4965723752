#include "engine/session/results/view.h"

#include "engine/core/text.h"
#include "engine/session/results/reporting_rules.h"
#include "engine/session/results/server_check.h"

#include <fmt/format.h>

namespace cachescope {

std::chrono::duration<double> parseLatency(std::string_view text)
{
    if (const auto latency = parseDuration(text))
        return *latency;
    throw UsageError(
        fmt::format("'{}' is no latency; give a time with its unit: 4ns, 100us, 8ms, 1s", printable(text)));
}

bool View::asksFor(const Topic& topic) const
{
    return std::ranges::find(topics, &topic) != topics.end();
}

void View::askFor(const Topics& more)
{
    for (const Topic* topic : more) {
        if (!asksFor(*topic))
            topics.push_back(topic);
    }
}

bool View::shows(const Policy& policy) const
{
    return std::any_of(policies.begin(), policies.end(),
                       [&](const Policy& one) { return one.alone() == policy.alone(); });
}

void View::setShown(const Policy& policy, bool isShown)
{
    if (!isShown)
        std::erase(policies, policy.alone());
    else if (!shows(policy))
        policies.push_back(policy.alone());
}

void View::suitPoliciesTo(const TraceInfo& info)
{
    // The policies of a saved analysis whose plugin is not loaded could not run.
    std::erase_if(policies, [](const Policy& policy) { return !policy.kind().make; });
    const auto areUsualFor = [this](const Playback& kind) {
        return policies == kind.rules<ReportingRules>()->serverPolicies();
    };
    // A capture has chosen those of a server.
    const auto isOfServer = [](const Policy& policy) { return policy.kind().family == PolicyFamily::Server; };
    const bool areUsual = policies == defaultPolicies() || std::ranges::any_of(allPlaybacks(), areUsualFor)
                          || (followsCapture && std::ranges::all_of(policies, isOfServer));
    const auto* rules = info.playback().rules<ReportingRules>();
    const std::optional<Policy> own = ownPolicyOf(info);
    followsCapture = own.has_value();
    if (areUsual && own)
        policies = rules->policiesBeside(*own);
    else if (areUsual)
        policies = rules && !info.server().empty() ? rules->serverPolicies() : defaultPolicies();
    else if (own)
        setShown(*own, true);
}

} // namespace cachescope
