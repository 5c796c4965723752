#pragma once

#include "engine/curves/totals.h"

namespace cachescope {

/// Capacities on the LRU curve that are worth a look.
struct Landmarks
{
    /// Up to three, rising: the doubling that ends here gains much more than the next one does.
    std::vector<std::uint64_t> knees;
    /// From here on, no larger cache gains more than one percentage point.
    std::optional<std::uint64_t> diminishingReturns;
};

Landmarks landmarksOf(const MissCurve& lru, const Totals& totals, Metric metric);

} // namespace cachescope
