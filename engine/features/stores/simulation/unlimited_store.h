#pragma once

#include "engine/curves/totals.h"
#include "engine/features/stores/simulation/miss_causes.h"
#include "engine/locality/working_set_series.h"
#include "engine/reading/trace/excerpt.h"

namespace cachescope {

/// What a store does if it never has to evict. For a sample, all is scaled up.
struct UnlimitedStore
{
    /// Its misses stand for the first uses, and the most that is live at once for the footprint.
    Totals totals;
    MissCauses causes;
    /// The stored and unexpired data. It has no bins for a selection.
    ByUnit<WorkingSetSeries> live;
};

/// `reads` are the totals of the excerpt's accesses.
UnlimitedStore unlimitedStoreOf(const Excerpt& excerpt, const StoreRules& rules, const Totals& reads, bool withSeries,
                                const std::stop_token& stop);

} // namespace cachescope
