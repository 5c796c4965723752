#include "engine/session/results/results.h"

namespace cachescope {

std::optional<std::chrono::duration<double>> LoadProgress::timeLeft() const
{
    return fraction && *fraction > 0.005 ? std::optional(elapsed * (1 / *fraction - 1)) : std::nullopt;
}

} // namespace cachescope
