#pragma once

#include "engine/features/programs/processor/processor.h"

#include <chrono>

namespace cachescope {

using Nanoseconds = std::chrono::duration<double, std::nano>;

/// How long a load waits, by what serves it. They are round figures for ranking, and no measurements.
struct LoadLatencies
{
    Nanoseconds secondLevel{3};
    Nanoseconds lastLevel{12};
    Nanoseconds memory{80};
    /// Most misses of the first TLB are served by the second, which is not simulated.
    Nanoseconds tlbMiss{2};
    /// For each reference to a line that cores fight over. A core makes several before it loses the line again.
    Nanoseconds sharedLine{15};
};

/// Those of the preset with this processor's levels, or else typical ones.
LoadLatencies latenciesOf(const Processor& processor);

} // namespace cachescope
