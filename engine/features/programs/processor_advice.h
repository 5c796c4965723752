#pragma once

#include "engine/features/programs/processor_findings.h"

namespace cachescope {

/// "Line 7 of mul.c, in mul, reading B: 99% of L1 misses, and 87% of those are conflicts." In a comparison, what has
/// changed comes first. Only misses of instructions get a cure here, since the diagnosis has those for data.
std::string adviceFor(const ProcessorFindings& findings);

/// If the first data level misses far more or less often than the fully associative curves say, a sentence on that.
std::string whereCurvesMislead(const Scene& scene);

} // namespace cachescope
