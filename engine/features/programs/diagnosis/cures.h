#pragma once

#include "engine/features/programs/diagnosis/causes.h"

namespace cachescope {

/// What the advice on one site needs to know of the rest of the run.
struct Surroundings
{
    const RunEvidence& evidence;
    const Definitions& definitions;
    const Symbols& symbols;
    const Processor& processor;
};

/// The evidence, the cost and the one cure, in sentences. `cost` is that of all the line's sites with this cause.
std::string adviceOn(const SiteEvidence& site, const Verdict& verdict, Nanoseconds cost, const Surroundings& around);

} // namespace cachescope
