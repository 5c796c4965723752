#include "engine/curves/capacity_search.h"

#include "engine/core/humanize.h"

#include <fmt/format.h>

#include <bit>

namespace cachescope {
namespace {

/// A round binary number strictly between the two, since the curves' grids know those already.
std::uint64_t probeBetween(std::uint64_t low, std::uint64_t high)
{
    const auto lowBits = static_cast<unsigned>(std::bit_width(low));
    const auto highBits = static_cast<unsigned>(std::bit_width(high - 1));
    if (highBits > lowBits)
        return std::uint64_t{1} << (lowBits + highBits - 1) / 2;
    return (high - 1) & ~(std::bit_floor(low ^ (high - 1)) - 1);
}

} // namespace

CapacitySearch searchCapacity(const Policy& policy, const MissCurve& curve, const Totals& totals, HitRateGoal goal)
{
    // "99.9%" is not quite 0.999 in binary.
    constexpr double slack = 1e-15;
    const auto reaches = [&](Tally misses) {
        return shareOf(totals.all - misses, totals.all, goal.metric) >= goal.hitRate - slack;
    };
    if (!reaches(totals.firstUses))
        return {};

    const bool isMonotone = policy.kind().isMonotone && policy.admission().isOpen() && goal.unit == Unit::Items
                            && policy.playback().kind().hasOnePassCurves;
    const bool toTheLastUnit = isMonotone || policy == lruPolicy();
    std::uint64_t low = 0;
    std::uint64_t high = totals.floor(goal.unit, policy.timesLargest()).capacity;
    if (!policy.reachesFloor()) {
        const auto misses = curve.known(high);
        if (!misses)
            return {CapacitySearch::State::Probing, high};
        if (!reaches(*misses))
            return {CapacitySearch::State::KeptOut};
    }
    while (high - low > (toTheLastUnit ? 1 : std::max<std::uint64_t>(1, high / 200))) {
        const std::uint64_t probe = probeBetween(low, high);
        const auto misses = curve.known(probe);
        if (!misses)
            return {CapacitySearch::State::Probing, probe};
        (reaches(*misses) ? high : low) = probe;
    }
    return {isMonotone ? CapacitySearch::State::Smallest : CapacitySearch::State::Verified, high};
}

std::string whyUnreachable(const Totals& totals, Metric metric, const PlaybackKind& playback)
{
    const double floor = shareOf(totals.firstUses, totals.all, metric);
    if (!playback.hasOnePassCurves)
        return fmt::format("even with unlimited memory, only {} of the {} hit", percent(1 - floor, 2),
                           metric == Metric::Bytes ? "bytes" : playback.accesses);
    return fmt::format("{} of the {} are first uses, which always miss, so no cache hits more than {}",
                       percent(floor, 2), metric == Metric::Bytes ? "bytes" : "accesses", percent(1 - floor, 2));
}

} // namespace cachescope
