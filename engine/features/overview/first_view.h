// What a chart should show of a trace before anyone adjusts it.

#pragma once

#include "engine/session/results/scene.h"

namespace cachescope {

/// A few dozen keys at most, as in a textbook.
bool isExercise(const TraceInfo& info);

/// Ten octaves below the footprint, or lower for a knee, a processor's first level, or A or B.
std::uint64_t lowestTellingCapacity(const Scene& scene);

/// Whether, over those capacities, LRU's curve would lie along the bottom of a linear axis.
bool wantsLogMissRate(const Scene& scene);

} // namespace cachescope
