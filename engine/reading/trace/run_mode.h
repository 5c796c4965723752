#pragma once

#include <cstdint>

namespace cachescope {

/// Interactive means that a user is watching. Detection on a slow source then settles for the first few lines rather
/// than wait for a full sample, the user is asked about a guessed format, and background threads run at a low priority.
enum class RunMode : std::uint8_t { Batch, Interactive };

} // namespace cachescope
