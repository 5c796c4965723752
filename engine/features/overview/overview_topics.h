#pragma once

#include "engine/session/results/scene.h"

namespace cachescope {

extern const Topic histogramTopic;
/// With the live data, where commands are played.
extern const Topic workingSetTopic;
/// The figures at capacities A and B: hit rates, the gap to the best, what is written, and what a target needs.
extern const Topic figuresTopic;
/// As much of the curves as gives estimates under a moving slider.
extern const Topic outlineTopic;
/// The miss-rate curves in full.
extern const Topic curvesTopic;
/// The variants of a policy in the view's sweep. It asks nothing if there is no sweep.
extern const Topic sweepTopic;

/// The three charts and the figures beside them.
Topics overviewTopics();

} // namespace cachescope
