#pragma once

#include "engine/features/programs/recording/reference_range.h"
#include "engine/reading/trace/trace_stream.h"

namespace cachescope {

/// The part of a log that the options choose.
ReferenceRange referencesChosenBy(std::shared_ptr<const ReferenceLog> log, const ReadOptions& options);

/// A recording as a stream of blocks. `info` says how it is read.
std::shared_ptr<const TraceStream> streamOfRecording(std::shared_ptr<const ReferenceLog> log, const TraceInfo& info);

} // namespace cachescope
