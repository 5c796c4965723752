#include "engine/features/overview/histogram.h"

#include "engine/policies/registry.h"

#include <bit>

namespace cachescope {

ReuseHistogram distanceHistogram(const Findings& findings, Capacity capacity, Binning binning)
{
    const Totals& totals = findings.totals;
    const MissCurve& curve = findings.curves[capacity.unit].distances;
    ReuseHistogram histogram{{}, totals.firstUses.count, totals.all.count, false};
    if (!curve.floor())
        return histogram;
    const auto atLeast = [&](std::uint64_t distance) {
        const auto value = distance == 0 ? std::nullopt : curve.at(distance);
        histogram.isEstimate = histogram.isEstimate || (value && value->isInterpolated);
        return value ? value->misses.count : totals.all.count;
    };
    const std::uint64_t footprint = curve.floor()->capacity;
    const std::uint64_t width = std::bit_ceil(footprint / 64 + 1);
    for (std::uint64_t begin = 0; begin < footprint && atLeast(begin) > totals.firstUses.count;) {
        const std::uint64_t end =
            binning == Binning::EqualWidth ? begin + width : std::max<std::uint64_t>(1, 2 * begin);
        const std::uint64_t before = atLeast(begin);
        const auto upTo = [&](std::uint64_t limit) { return before - std::min(before, atLeast(limit)); };
        histogram.bins.push_back({begin, end, upTo(end), upTo(std::clamp(capacity.amount, begin, end))});
        begin = end;
    }
    const auto lru = findings.curve(lruPolicy(), capacity.unit).known(capacity.amount);
    // Without one-pass curves the bars speak of distances alone.
    histogram.isEstimate =
        histogram.isEstimate
        || (findings.playback.kind().hasOnePassCurves && (!lru || lru->count != atLeast(capacity.amount)));
    return histogram;
}

ReuseHistogram timeHistogram(const Findings& findings)
{
    ReuseHistogram histogram{{}, findings.totals.firstUses.count, findings.totals.all.count, false};
    for (std::size_t octave = 1; octave + 1 < findings.reuseTimes.size(); ++octave)
        histogram.bins.push_back({octaveStart(octave), octaveStart(octave + 1), findings.reuseTimes[octave], 0});
    while (!histogram.bins.empty() && histogram.bins.back().accesses == 0)
        histogram.bins.pop_back();
    return histogram;
}

std::uint64_t ReuseHistogram::reusesBelow(std::uint64_t end) const
{
    std::uint64_t count = 0;
    for (const Bin& bin : bins)
        count += bin.end <= end ? bin.accesses : 0;
    return count;
}

} // namespace cachescope
