// Where a curve of a long trace is worth simulating.

#pragma once

#include "engine/curves/totals.h"

namespace cachescope {

inline constexpr unsigned finestStepsPerOctave = 8;

/// Every other power of two, from the lowest capacity to below the footprint.
std::vector<std::uint64_t> coarseGrid(const Totals& totals, Unit unit);

/// A miss rate, or nothing while it is being simulated.
using RateAt = std::function<std::optional<double>(std::uint64_t capacity)>;

/// Asks `rateAt` for the points, and for more between them wherever a straight line could be visibly off: where the
/// curve itself bends, or LRU's does. What it asks for depends on nothing but the answers.
void refine(std::span<const std::uint64_t> capacities, const RateAt& rateAt,
            const std::function<double(std::uint64_t)>& lruRateAt);

} // namespace cachescope
