#pragma once

#include "engine/features/policy_panel/policy_table.h"

namespace cachescope {

/// What someone who runs one policy at capacity A could do instead.
struct Gain
{
    /// "Switch to S3-FIFO"
    std::string action;
    /// The policy that the figure belongs to. A bound has none.
    std::optional<Policy> policy;
    /// The figure and its change from the first row's are empty while they are being computed.
    std::optional<Figure> figure;
    std::optional<Difference> change;
    /// Whether the figure is a bound, which no real cache reaches.
    bool isBound = false;
};

/// First `current` as it is, then the best other policy, capacity B, both together, and the bounds.
std::vector<Gain> gainsOver(const Scene& scene, const Policy& current);

/// "LRU would need ≈48 MiB to match S3-FIFO at 32 MiB." Empty if no shown policy is better, or the curve cannot say.
std::string equivalentMemory(const Scene& scene, const Policy& current);

} // namespace cachescope
