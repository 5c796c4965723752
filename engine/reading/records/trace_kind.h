#pragma once

#include <cstdint>

namespace cachescope {

enum class TraceKind : std::uint8_t { Keys, Memory, Storage, Objects };

/// What a record's time means: nothing, the file's own units, seconds from some start, or seconds since 1970.
enum class ClockKind : std::uint8_t { None, Unitless, Elapsed, Calendar };

} // namespace cachescope
