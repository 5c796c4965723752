#pragma once

#include "engine/features/programs/recording/frames.h"

namespace cachescope::test {

/// What stands before each payload in fuzz_stored's form of a recording.
struct UnpackedFrame
{
    std::uint8_t kind;
    /// The payload is repeated 2^doublings times, so that a small input can reach the limits.
    std::uint8_t doublings;
    std::uint16_t size;
    std::array<std::uint16_t, WireOpCount> counts;
};

} // namespace cachescope::test
