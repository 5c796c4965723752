#pragma once

#include "engine/session/results/resolved_view.h"

namespace cachescope {

/// Asks for all of the view's topics, stage by stage. Gives the topics that have failed.
std::map<const Topic*, Failure> askForView(Asker& asker, const View& view, const ResolvedView& resolved);

} // namespace cachescope
