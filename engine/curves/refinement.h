// Chooses the capacities at which to simulate a long trace.

#pragma once

#include "engine/curves/totals.h"

namespace cachescope {

inline constexpr unsigned finestStepsPerOctave = 8;

/// Every other power of two, from the lowest capacity to below the footprint.
std::vector<std::uint64_t> coarseGrid(const Totals& totals, Unit unit);

/// A miss rate, or nothing while it is being simulated.
using RateAt = std::function<std::optional<double>(std::uint64_t capacity)>;

/// Asks `rateAt` for the `capacities`, and for more between them wherever a straight line could be visibly off: where
/// the curve itself bends, or LRU's does. It goes no finer while an answer is missing. The capacities asked for depend
/// only on the answers.
void refine(std::span<const std::uint64_t> capacities, const RateAt& rateAt,
            const std::function<double(std::uint64_t)>& lruRateAt);

} // namespace cachescope
