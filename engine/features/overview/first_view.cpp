#include "engine/features/overview/first_view.h"

#include "engine/curves/landmarks.h"
#include "engine/session/results/figure.h"

#include <bit>

namespace cachescope {

bool isExercise(const TraceInfo& info)
{
    return (info.counts.census == Census::Exact || info.counts.records <= 1000) && info.counts.accesses <= 1000
           && info.counts.distinct < 64;
}

std::uint64_t lowestTellingCapacity(const Scene& scene)
{
    const ResolvedView& resolved = scene.resolved();
    const Scale scale = scene.scale();
    const std::uint64_t oneItem = scale.footprint() / std::max<std::uint64_t>(1, scene.info().counts.distinct);
    std::uint64_t lowest = std::max(scale.footprint() / 1024, std::min(16 * oneItem, scale.footprint() / 64));
    if (const auto blockSize = scene.info().blockSize; blockSize && scene.info().isMemory())
        lowest = std::min(lowest, 4096 / blockSize->count());
    // The whole trace's, so that the axis stays put when a selection changes.
    if (const std::optional<Findings>& whole = scene.first().results().whole) {
        for (const std::uint64_t knee :
             landmarksOf(whole->curves.items.distances, whole->totals, Metric::Requests).knees)
            lowest = knee >= 32 ? std::min(lowest, knee / 4 * oneItem) : lowest;
    }
    lowest = std::min({lowest, resolved.capacities[0].amount, resolved.capacities[1].amount});
    return std::max(scale.roundedDown(lowest), scale.stops().front());
}

bool wantsLogMissRate(const Scene& scene)
{
    const Findings* findings = scene.resolved().findings;
    if (!findings || isExercise(scene.info()))
        return false;
    const std::uint64_t lowest = lowestTellingCapacity(scene);
    const auto rateAt = [&](double capacity) {
        const MissCurve& lru = findings->curves[scene.resolved().unit].distances;
        return 1 - figureOf(scene.first(), lru, static_cast<std::uint64_t>(capacity)).value_or(Figure()).hitRate;
    };
    // Two thirds of the way along a log axis.
    const auto low = static_cast<double>(lowest);
    const double later = rateAt(low * std::pow(static_cast<double>(scene.scale().footprint()) / low, 2.0 / 3));
    return later < rateAt(low) / 8 && later < 0.05;
}

} // namespace cachescope
