#pragma once

#include "engine/session/messages/setting_names.h"
#include "engine/session/results/resolved_view.h"

namespace cachescope {

/// Whether there is something to draw for the policy, in the resolved view's unit.
bool hasCurve(const ResolvedView& resolved, const Policy& policy);

/// What the view asks for and a saved analysis does not hold, as a sentence. Empty if there is nothing, and for a
/// trace.
std::string whatSavedLacks(const Results& saved, const View& view);

/// The reading options that were given in vain, as a sentence, since none can change a saved analysis. Options that
/// the analysis was made with do not count.
std::string whyOptionsDoNotApply(const Results& saved, const ReadOptions& options, Audience audience);

} // namespace cachescope
