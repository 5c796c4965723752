#pragma once

#include "engine/session/results/results.h"

namespace cachescope {

/// The view for the second trace of a comparison, with the first one's choices fixed. Beside a saved analysis, whose
/// playback no option can change, a trace keeps any settings of the playback that it was read with.
View viewForComparison(const View& view, const Results& first, const Results& second);

/// Why two traces cannot share one capacity axis, or nothing.
std::string whyIncomparable(const TraceInfo& first, const TraceInfo& second);

} // namespace cachescope
