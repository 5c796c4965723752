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

} // namespace

Landmarks landmarksOf(const MissCurve& lru, const Totals& totals, Metric metric)
{
    const auto rateOf = [&](Tally misses) { return shareOf(misses, totals.all, metric); };
    const double floor = rateOf(totals.firstUses);
    Landmarks landmarks;
    std::vector<Candidate> candidates;
    for (const MissCurve::Point& point : lru.outline(16)) {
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
            candidates.push_back({point.capacity, gained - left});
    }

    // After a cliff, a whole octave looks equally sharp; the slight tilt picks its start.
    const auto score = [](const Candidate& candidate) {
        return candidate.sharpness * std::pow(static_cast<double>(candidate.capacity), -0.02);
    };
    std::sort(candidates.begin(), candidates.end(), [&](const auto& a, const auto& b) { return score(a) > score(b); });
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
