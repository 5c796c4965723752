#pragma once

#include "engine/reading/records/reading.h"
#include "engine/reading/trace/trace_info.h"

namespace cachescope {

/// Completes `info` for a store. Throws UsageError if the trace or its options do not suit one.
void prepareStoreReading(TraceInfo& info, const Reading& reading, std::string_view title);
/// Throws UsageError if a TTL was asked for, and there is no clock to run it by.
void requireTimesForTtl(const TraceInfo& info);

} // namespace cachescope
