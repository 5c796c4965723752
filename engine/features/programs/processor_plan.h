// The steps by which a processor's figures are computed. Each asks nothing of a trace that is not of memory.

#pragma once

#include "engine/session/results/resolved_view.h"

namespace cachescope {

/// In the window, a change of processor or selection gets a draft first.
void askForMisses(Asker& asker, const View& view, const ResolvedView& resolved);
/// In the window, drafts of the two charts below, which stand in for them while the misses are counted.
void askForChartDrafts(Asker& asker, const View& view, const ResolvedView& resolved);
void askForDiagnosis(Asker& asker, const View& view, const ResolvedView& resolved);
void askForCalls(Asker& asker, const View& view, const ResolvedView& resolved);
void askForGeometries(Asker& asker, const View& view, const ResolvedView& resolved);
void askForLineReuses(Asker& asker, const View& view, const ResolvedView& resolved);

} // namespace cachescope
