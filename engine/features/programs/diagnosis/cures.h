#pragma once

#include "engine/features/programs/diagnosis/causes.h"
#include "engine/features/programs/processor/paths.h"

namespace cachescope {

/// What the advice on one site needs to know of the rest of the run.
struct Surroundings
{
    Surroundings(const RunEvidence& ofRun, const Definitions& defined, const Symbols& named,
                 const Processor& simulated);

    /// "mul.c:7". For code with no lines, its instruction, or nothing if the trace names none.
    std::string locationOf(PlaceId id) const;

    const RunEvidence& evidence;
    const Definitions& definitions;
    const Symbols& symbols;
    const Processor& processor;
    Paths sourceFiles;
};

/// `cost` is that of all the line's sites with this cause.
Prescription prescriptionFor(const SiteEvidence& site, const Verdict& verdict, Nanoseconds cost,
                             const Surroundings& around);

} // namespace cachescope
