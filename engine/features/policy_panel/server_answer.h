#pragma once

#include "engine/session/results/scene.h"

namespace cachescope {

/// For a server's log: how the model compares with the server, and with a target the limit to give that. Empty for any
/// other trace, and while nothing is known.
std::string serverAnswerOf(const Scene& scene);

/// The captured server's capacity and miss rate, if the scene's curves can be compared with those.
std::optional<std::pair<std::uint64_t, double>> observedPointOf(const Scene& scene);

} // namespace cachescope
