#pragma once

#include "engine/curves/simulation_rules.h"
#include "engine/features/stores/store_rules.h"

namespace cachescope {

/// What a store does if it never has to evict. `reads` are the totals of the excerpt's accesses.
UnlimitedMemory unlimitedStoreOf(const Excerpt& excerpt, const StoreRules& rules, const Totals& reads, bool withSeries,
                                 const std::stop_token& stop);

} // namespace cachescope
