#include "engine/features/policy_panel/gains.h"

#include "engine/core/humanize.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

/// A server can only be switched to another policy of its own.
bool canSwitch(const Policy& from, const Policy& to)
{
    return to != from && !to.kind().needsTheFuture()
           && (from.kind().family != PolicyFamily::Server || to.kind().family == PolicyFamily::Server);
}

std::optional<Policy> bestBeside(const Scene& scene, const Policy& current, std::uint64_t capacity)
{
    std::optional<Policy> best;
    double bestRate = -1;
    for (const Policy& policy : scene.policies()) {
        const auto figure = figureOf(scene.first(), policy, capacity);
        if (figure && canSwitch(current, policy) && figure->hitRate > bestRate) {
            best = policy;
            bestRate = figure->hitRate;
        }
    }
    return best;
}

} // namespace

std::vector<Gain> gainsOver(const Scene& scene, const Policy& current)
{
    const Subject& subject = scene.first();
    const ResolvedView& resolved = scene.resolved();
    const auto [a, b] = resolved.capacities;
    const auto now = figureOf(subject, current, a.amount);
    std::vector<Gain> gains{{fmt::format("{} at {}", current.title(), scene.describe(a)), current, now, {}}};
    const auto add = [&](std::string action, const std::optional<Policy>& policy, const std::optional<Figure>& figure,
                         bool isBound) {
        gains.push_back(
            {std::move(action), policy, figure, Difference::between(now, figure, resolved.metric), isBound});
    };
    if (const auto best = bestBeside(scene, current, a.amount))
        add("Switch to " + best->title(), best, figureOf(subject, *best, a.amount), false);
    if (a != b) {
        add((a < b ? "Grow to " : "Shrink to ") + scene.describe(b), current, figureOf(subject, current, b.amount),
            false);
        if (const auto best = bestBeside(scene, current, b.amount))
            add(fmt::format("{} at {}", best->title(), scene.describe(b)), best, figureOf(subject, *best, b.amount),
                false);
    }
    // Belady is no bound on missed bytes.
    if (const Scale::Bar bar = scene.scale().bar();
        resolved.findings
        && (bar == Scale::Bar::LowerBound || (bar == Scale::Bar::Belady && resolved.metric == Metric::Requests)))
        add(bar == Scale::Bar::Belady ? "A perfect policy at A" : "Any policy at A, at best", std::nullopt,
            figureOf(subject, resolved.findings->best(resolved.unit), a.amount), true);
    add("Unlimited memory", std::nullopt, floorFigureOf(subject), true);
    return gains;
}

std::string equivalentMemory(const Scene& scene, const Policy& current)
{
    const Capacity a = scene.resolved().capacities[0];
    const auto best = bestBeside(scene, current, a.amount);
    const auto goal = best ? figureOf(scene.first(), *best, a.amount) : std::nullopt;
    if (!best || !goal)
        return {};
    const auto reaches = [&](std::uint64_t amount) {
        const auto figure = figureOf(scene.first(), current, amount);
        return figure && figure->hitRate >= goal->hitRate;
    };
    const std::vector<std::uint64_t> stops = scene.scale().stops();
    const auto enough = std::find_if(std::ranges::upper_bound(stops, a.amount), stops.end(), reaches);
    if (enough == stops.end() || reaches(a.amount) || !figureOf(scene.first(), current, *(enough - 1))
        || *(enough - 1) <= a.amount)
        return {};
    return fmt::format("To match {} at {}, {} would need ≈{}.", best->title(), scene.describe(a), current.title(),
                       scene.scale().describe(*enough));
}

} // namespace cachescope
