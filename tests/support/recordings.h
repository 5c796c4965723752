#pragma once

#include "engine/features/programs/processor_findings.h"
#include "engine/reading/input/trace_source.h"

namespace cachescope::test {

/// A recording of a loop over a table, in as many parts as asked for; each part is some whole frames. Every tenth part
/// defines a new function, and some references straddle two lines. Each round makes two data references.
std::vector<std::string> loopInParts(std::size_t parts, std::size_t roundsInPart = 200);
std::string concatenated(std::span<const std::string> parts);

/// Asks for the Overview with LRU alone, and for a processor that has only that first level for data.
View processorView(const char* firstLevel = "32KiB,8,64");
/// Ends the test program if there are none.
ProcessorFindings findingsOf(const Scene& scene, const ProcessorChoice& choice = {});
std::shared_ptr<const Results> resultsOf(const TraceSource& source, const View& view, const ReadOptions& options = {});

} // namespace cachescope::test
