#pragma once

#include "engine/features/programs/processor_findings.h"

namespace cachescope {

/// The command line's tables, with a column for the trace in front.
std::string diagnosisCsv(const Scene& scene);
std::string levelsCsv(const Scene& scene);
std::string culpritsCsv(const Scene& scene, const ProcessorChoice& choice);
std::string geometriesCsv(const Scene& scene);
std::string culpritReuseCsv(const Scene& scene, const ProcessorChoice& choice);
/// The last subject's misses in callgrind's format. Throws UsageError if that names no instructions.
std::string callgrindOf(const Scene& scene);

} // namespace cachescope
