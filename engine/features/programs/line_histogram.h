#pragma once

#include "engine/features/overview/histogram.h"
#include "engine/features/programs/processor/reuse_profile.h"

namespace cachescope {

/// The reuse distances of cache lines, in the form that the histogram chart draws.
ReuseHistogram lineHistogram(const LineReuses& reuses);

} // namespace cachescope
