#pragma once

#include "engine/session/questions/drafts.h"
#include "engine/session/results/resolved_view.h"

namespace cachescope {

/// Gathers the answers about one scope into curves. Nothing until the scope's reuses have been counted.
std::optional<Findings> findingsIn(const Answers& answers, const Scope& scope, const ResolvedView& resolved);

/// The findings that one pass over a trace gives.
Findings findingsOf(const std::shared_ptr<const StepCurve>& lru, const OctaveCounts& reuseTimes);

/// The questions that draft the curves of the shown policies, but for LRU's where one pass gives that.
std::vector<DraftOf> draftsFor(const Scope& scope, const ResolvedView& resolved);

} // namespace cachescope
