// What a chart should show of a trace before anyone adjusts it.

#pragma once

#include "engine/session/results/scene.h"

namespace cachescope {

/// Whether the trace has a few dozen keys at most, as in a textbook.
bool isExercise(const TraceInfo& info);

/// Where the capacity axis starts: ten octaves below the footprint, or lower to show a knee, a first-level cache of a
/// memory trace, or capacity A or B.
std::uint64_t lowestTellingCapacity(const Scene& scene);

/// Whether, over the capacities from there up, LRU's curve would lie along the bottom of a linear axis.
bool wantsLogMissRate(const Scene& scene);

} // namespace cachescope
