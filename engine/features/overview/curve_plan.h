#pragma once

#include "engine/session/results/resolved_view.h"

namespace cachescope {

/// Up to this many accesses, simulating every point of a fine grid takes a moment.
inline constexpr std::uint64_t shortTrace = 1'000'000;

// The steps by which the shown policies' curves are computed. Each asks nothing more until the totals are known.

/// The points at capacities A and B.
void askForMarkedPoints(Asker& asker, const View& view, const ResolvedView& resolved);
/// A point every other octave.
void askForCoarseCurves(Asker& asker, const View& view, const ResolvedView& resolved);
/// Enough points that no line between them is visibly off.
void askForFineCurves(Asker& asker, const View& view, const ResolvedView& resolved);

} // namespace cachescope
