#include "engine/curves/landmarks.h"

namespace cachescope {
namespace {

constexpr std::size_t mostKnees = 3;
constexpr double smallestKnee = 0.02;
constexpr double negligibleGain = 0.01;

struct Candidate
{
    std::uint64_t capacity;
    double sharpness;
};

/// Locates the knee in the octave that ends at `capacity`, since every capacity in the octave after a cliff passes for
/// one. The knee is the point farthest below the straight line from half of `capacity` to twice `capacity`.
std::uint64_t cornerBefore(std::uint64_t capacity, const std::vector<MissCurve::Point>& outline, Metric metric)
{
    const auto firstFrom = [&](std::uint64_t wanted) {
        return std::partition_point(outline.begin(), outline.end() - 1,
                                    [&](const auto& point) { return point.capacity < wanted; });
    };
    const auto first = firstFrom(capacity / 2);
    const auto last = firstFrom(2 * capacity);
    const auto x = [](const MissCurve::Point& point) { return std::log2(static_cast<double>(point.capacity)); };
    const auto y = [&](const MissCurve::Point& point) { return static_cast<double>(point.misses.in(metric)); };
    // The curve is flat past its last point.
    const double slope = (y(*last) - y(*first)) / (x({2 * capacity, {}}) - x(*first));
    return std::min_element(first, firstFrom(capacity) + 1,
                            [&](const auto& a, const auto& b) { return y(a) - slope * x(a) < y(b) - slope * x(b); })
        ->capacity;
}

} // namespace

Landmarks landmarksOf(const MissCurve& lru, const Totals& totals, Metric metric)
{
    const auto rateOf = [&](Tally misses) { return shareOf(misses, totals.all, metric); };
    const double floor = rateOf(totals.firstUses);
    Landmarks landmarks;
    std::vector<Candidate> candidates;
    const std::vector<MissCurve::Point> outline = lru.outline(16);
    for (const MissCurve::Point& point : outline) {
        const double rate = rateOf(point.misses);
        if (rate - floor > negligibleGain)
            landmarks.diminishingReturns.reset();
        else if (!landmarks.diminishingReturns)
            landmarks.diminishingReturns = point.capacity;

        const auto half = point.capacity >= 4 ? lru.at(point.capacity / 2) : std::nullopt;
        const auto twice = lru.at(2 * point.capacity);
        if (!half || !twice)
            continue;
        const double gained = rateOf(half->misses) - rate;
        const double left = rate - rateOf(twice->misses);
        if (gained >= smallestKnee && gained >= 2 * left)
            candidates.push_back({cornerBefore(point.capacity, outline, metric), gained - left});
    }

    std::stable_sort(candidates.begin(), candidates.end(),
                     [](const auto& a, const auto& b) { return a.sharpness > b.sharpness; });
    for (const Candidate& candidate : candidates) {
        const auto isNear = [&](std::uint64_t knee) {
            return knee / 3 < candidate.capacity && candidate.capacity / 3 < knee;
        };
        if (landmarks.knees.size() < mostKnees && std::none_of(landmarks.knees.begin(), landmarks.knees.end(), isNear))
            landmarks.knees.push_back(candidate.capacity);
    }
    std::sort(landmarks.knees.begin(), landmarks.knees.end());
    return landmarks;
}

} // namespace cachescope
