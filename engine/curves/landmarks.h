#pragma once

#include "engine/curves/totals.h"

namespace cachescope {

/// Capacities on the LRU curve that are worth a look.
struct Landmarks
{
    /// Up to three, in rising order. Doubling the capacity up to a knee saves many more misses than doubling it again.
    std::vector<std::uint64_t> knees;
    /// The capacity from which no larger cache lowers the miss rate by more than one percentage point.
    std::optional<std::uint64_t> diminishingReturns;
};

Landmarks landmarksOf(const MissCurve& lru, const Totals& totals, Metric metric);

} // namespace cachescope
