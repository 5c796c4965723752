#pragma once

#include "engine/features/programs/diagnosis/evidence.h"
#include "engine/features/programs/processor/paths.h"

namespace cachescope {

/// What the advice on one site needs to know of the rest of the run.
struct Surroundings
{
    Surroundings(const RunEvidence& ofRun, const Definitions& defined, const Symbols& named,
                 const Processor& simulated);

    /// "mul.c:7". For code with no lines, its instruction, or nothing if the trace names none.
    std::string locationOf(PlaceId id) const;

    /// The same as it stands in a sentence, and a variable likewise.
    std::string titleOf(PlaceId id) const;
    std::string titleOf(VariableId id) const;
    /// For the start of a sentence. A line of a header may be inlined anywhere, so its function is named too.
    std::string subjectOf(PlaceId id) const;

    const RunEvidence& evidence;
    const Definitions& definitions;
    const Symbols& symbols;
    const Processor& processor;
    Paths sourceFiles;
};

} // namespace cachescope
