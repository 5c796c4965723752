#pragma once

#include "engine/session/results/resolved_view.h"

namespace cachescope {

/// Asks for all that a view shows: first the figures at the sliders and the topics, then the curves, coarse to fine.
void askForView(Asker& asker, const View& view, const ResolvedView& resolved, const TraceInfo& info);

/// Gathers the answers about one scope into curves. Nothing until its reuses have been counted.
std::optional<Findings> findingsIn(const Answers& answers, const Scope& scope, const ResolvedView& resolved);

/// What one pass gives.
Findings findingsOf(const std::shared_ptr<const StepCurve>& lru, const OctaveCounts& reuseTimes);

} // namespace cachescope
