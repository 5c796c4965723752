#include "engine/curves/refinement.h"

#include <bit>
#include <cmath>
#include <numeric>

namespace cachescope {
namespace {

struct Spot
{
    std::uint64_t capacity;
    double rate;

    double octaves() const { return std::log2(static_cast<double>(capacity)); }
};

double slopeOf(Spot from, Spot to)
{
    return (to.rate - from.rate) / (to.octaves() - from.octaves());
}

/// The smallest visible error at this miss rate: about two pixels of a tall chart, on a linear or a logarithmic axis.
double visibleAt(double rate)
{
    return std::clamp(0.03 * rate, 1e-6, 0.003);
}

bool lruBendsBetween(std::span<const std::uint64_t> inside, Spot from, Spot to,
                     const std::function<double(std::uint64_t)>& lruRateAt)
{
    from.rate = lruRateAt(from.capacity);
    to.rate = lruRateAt(to.capacity);
    return std::ranges::any_of(inside, [&](std::uint64_t capacity) {
        const Spot spot{capacity, lruRateAt(capacity)};
        return std::abs(from.rate + slopeOf(from, to) * (spot.octaves() - from.octaves()) - spot.rate)
               > visibleAt(spot.rate);
    });
}

/// Estimates how far the curve strays from the straight line between spots `at` and `at + 1`, from the mean of its
/// curvature at those two.
double sagAfter(const std::vector<Spot>& spots, std::size_t at)
{
    double curvature = 0;
    double ends = 0;
    for (const std::size_t middle : {at, at + 1}) {
        if (middle == 0 || middle + 1 == spots.size())
            continue;
        const double turn = slopeOf(spots[middle], spots[middle + 1]) - slopeOf(spots[middle - 1], spots[middle]);
        curvature += 2 * std::abs(turn) / (spots[middle + 1].octaves() - spots[middle - 1].octaves());
        ++ends;
    }
    return curvature / std::max(ends, 1.0) * std::pow(spots[at + 1].octaves() - spots[at].octaves(), 2) / 8;
}

} // namespace

std::vector<std::uint64_t> coarseGrid(const Totals& totals, Unit unit)
{
    std::vector<std::uint64_t> grid = capacityGrid(totals.lowestCapacity(unit), totals.footprintIn(unit), 1);
    std::erase_if(
        grid, [&](std::uint64_t amount) { return std::countr_zero(amount / totals.lowestCapacity(unit)) % 2 == 1; });
    return grid;
}

void refine(std::span<const std::uint64_t> capacities, const RateAt& rateAt,
            const std::function<double(std::uint64_t)>& lruRateAt)
{
    std::vector<Spot> spots;
    std::vector<std::uint64_t> next;
    for (std::span<const std::uint64_t> wanted = capacities; !wanted.empty(); wanted = next) {
        const std::size_t whenAllKnown = spots.size() + wanted.size();
        for (const std::uint64_t capacity : wanted) {
            if (const auto rate = rateAt(capacity))
                spots.push_back({capacity, *rate});
        }
        if (spots.size() < whenAllKnown)
            return;
        next.clear();
        std::ranges::sort(spots, {}, &Spot::capacity);
        for (std::size_t at = 0; at + 1 < spots.size(); ++at) {
            const Spot from = spots[at];
            const Spot to = spots[at + 1];
            const std::vector<std::uint64_t> inside =
                capacityGrid(from.capacity + 1, to.capacity, finestStepsPerOctave);
            if (!inside.empty()
                && (sagAfter(spots, at) > visibleAt(std::midpoint(from.rate, to.rate))
                    || lruBendsBetween(inside, from, to, lruRateAt)))
                next.push_back(
                    std::ranges::max(inside, {}, [](std::uint64_t capacity) { return std::countr_zero(capacity); }));
        }
    }
}

} // namespace cachescope
