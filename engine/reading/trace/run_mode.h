#pragma once

#include <cstdint>

namespace cachescope {

/// With someone watching, detection on a slow source settles for the first few lines rather than wait for a full
/// sample, a guess is put to them rather than made, and background threads give way to the window.
enum class RunMode : std::uint8_t { Batch, Interactive };

} // namespace cachescope
