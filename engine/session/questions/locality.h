#pragma once

#include "engine/curves/totals.h"
#include "engine/locality/reuse_time.h"
#include "engine/locality/working_set_series.h"
#include "engine/session/questions/answers.h"

namespace cachescope {

/// The reuse distances, as LRU's misses at every capacity in items, and the totals.
struct LruCurveOf
{
    using Answer = StepCurve;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope = {};

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const LruCurveOf&) const = default;
};

struct ReuseTimesOf
{
    using Answer = OctaveCounts;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope = {};

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const ReuseTimesOf&) const = default;
};

/// The working set is always that of the whole trace, whatever is selected.
struct WorkingSetOf
{
    using Answer = WorkingSetSeries;

    Records window;
    Unit unit = Unit::Items;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const WorkingSetOf&) const = default;
};

} // namespace cachescope
