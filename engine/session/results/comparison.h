#pragma once

#include "engine/session/results/results.h"

namespace cachescope {

/// The view for the second trace of a comparison, with the first one's choices fixed.
View viewForComparison(const View& view, const Results& first);

/// Why two traces cannot share one capacity axis, or nothing.
std::string whyIncomparable(const TraceInfo& first, const TraceInfo& second);

} // namespace cachescope
