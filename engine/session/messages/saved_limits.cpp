#include "engine/session/messages/saved_limits.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/curves/capacity_search.h"
#include "engine/reading/trace/reading_rules.h"
#include "engine/session/results/reporting_rules.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

std::string policyNames(const ResolvedView& resolved, bool withCurve, const std::vector<Policy>& policies,
                        const View& own)
{
    std::vector<std::string> names;
    for (const Policy& policy : policies) {
        if (resolved.canUse(policy) && hasCurve(resolved, policy.seeded(own.seed).under(own.playback)) == withCurve)
            names.emplace_back(policy.name());
    }
    return joined(names, ",");
}

bool reachesTarget(const ResolvedView& resolved, double hitRate)
{
    return std::none_of(resolved.policies.begin(), resolved.policies.end(), [&](const Policy& policy) {
        return hasCurve(resolved, policy) && resolved.totalsWithFloor()
               && searchCapacity(policy, resolved.findings->curve(policy, resolved.unit), *resolved.totalsWithFloor(),
                                 {hitRate, resolved.unit, resolved.metric})
                          .state
                      == CapacitySearch::State::Probing;
    });
}

} // namespace

bool hasCurve(const ResolvedView& resolved, const Policy& policy)
{
    if (!resolved.findings)
        return false;
    const MissCurve& curve = resolved.findings->curve(policy, resolved.unit);
    return curve.points().size() > 1 || curve.at(resolved.capacities[0].amount);
}

std::string whatSavedLacks(const Results& saved, const View& view)
{
    if (!saved.savedView)
        return {};
    const View& own = *saved.savedView;
    const ResolvedView resolved = ResolvedView::of(saved, view);
    const auto wordOf = [](Unit unit) { return unit == Unit::Bytes ? "bytes" : "objects"; };
    std::vector<std::string> lacks;
    if (resolved.unit != own.unit)
        lacks.push_back(fmt::format("capacities in {} (it has {})", wordOf(resolved.unit), wordOf(own.unit)));
    else if (!resolved.findings)
        lacks.emplace_back(view.selection == saved.selection ? "rates in bytes" : "that range of records");
    else if (const std::string absent = policyNames(resolved, false, view.policies, own); !absent.empty())
        lacks.push_back(fmt::format("{} (it has {})", absent, policyNames(resolved, true, allPolicies(), own)));
    if (view.window && own.window && view.window != own.window)
        lacks.push_back(fmt::format("a window of {} (it has {})", counted(view.window->count(), "record"),
                                    groupedDigits(own.window->count())));
    for (const Topic* topic : savedTopics()) {
        if (std::string missing = topic->saved.lacks ? topic->saved.lacks(saved, view) : ""; !missing.empty())
            lacks.push_back(std::move(missing));
    }
    if (resolved.playback.canonical() != own.playback.canonical())
        lacks.emplace_back(resolved.playback.rules<ReportingRules>()->otherSettings());
    if (view.seed != own.seed)
        lacks.push_back(fmt::format("seed {} (it has {})", view.seed, own.seed));
    if (const auto target = view.targetHitRate;
        target && target != own.targetHitRate && !reachesTarget(resolved, *target))
        lacks.push_back("the capacities for a hit rate of " + percent(*target));
    if (lacks.empty())
        return {};
    return fmt::format("the saved analysis lacks {}; that needs the trace itself", joined(lacks, " and "));
}

std::string whyOptionsDoNotApply(const Results& saved, const ReadOptions& options, Audience audience)
{
    if (!saved.isSaved())
        return {};
    // What is left once the named ones are taken out covers every other member, present and future.
    ReadOptions rest = options;
    ReadOptions used = saved.info.options;
    const ReadOptions defaults;
    std::vector<std::string> names;
    const auto check = [&](auto member, Setting setting) {
        if (rest.*member != defaults.*member && rest.*member != used.*member)
            names.push_back(settingNames({setting}, audience));
        rest.*member = used.*member = defaults.*member;
    };
    check(&ReadOptions::blockSize, Setting::BlockSize);
    check(&ReadOptions::wholeRequests, Setting::WholeRequests);
    check(&ReadOptions::ops, Setting::Ops);
    check(&ReadOptions::skip, Setting::Skip);
    check(&ReadOptions::limit, Setting::Limit);
    check(&ReadOptions::warmup, Setting::Warmup);
    check(&ReadOptions::sampleRate, Setting::Sample);
    if (const auto* rules = rest.playback.value_or(Playback()).rules<ReadingRules>()) {
        if (const std::vector<Setting> changed = rules->settingsDifferingFrom(saved.info.playback()); !changed.empty())
            names.push_back(settingNames(changed, audience));
    } else if (rest.playback && !saved.info.playback().isPlain()) {
        names.push_back(settingNames({Setting::Playback}, audience));
    }
    rest.playback = used.playback = defaults.playback;
    check(&ReadOptions::keyOverhead, Setting::KeyOverhead);
    check(&ReadOptions::sizesAsServer, Setting::ServerSizes);

    // Strict reading does apply, to the warnings that were saved.
    rest.strict = used.strict = false;
    if (rest != defaults && rest != used)
        names.emplace_back("the format and column options");
    return names.empty() ? "" : joined(names, ", ") + " cannot change a saved analysis; that needs the trace itself";
}

} // namespace cachescope
