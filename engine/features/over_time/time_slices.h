#pragma once

#include "engine/reading/trace/trace_info.h"

namespace cachescope {

/// Equal runs of records, of a round length, that cover all after the warm-up.
std::vector<RecordRange> timeSlicesOf(const TraceCounts& counts);

} // namespace cachescope
