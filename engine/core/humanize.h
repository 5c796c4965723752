#pragma once

#include "engine/core/units.h"

#include <string>

namespace cachescope {

/// "12,410"
std::string groupedDigits(std::uint64_t count);
/// "950", "12.4K", "1.5M"
std::string shortCount(double count, int digits = 3);
/// "64 B", "776 KiB", "1.5 GiB"
std::string shortBytes(double bytes, int digits = 3);
std::string shortBytes(Bytes bytes);
/// "25.0%". A share strictly between 0 and 1 is never shown as 0% or 100%, but as "<0.1%" or ">99.9%".
std::string percent(double share, int decimals = 1);
/// "250 µs", "1.5 s", "20 min"
std::string shortDuration(double seconds);
/// "1 block", "2,048 blocks"
std::string counted(std::uint64_t count, std::string_view singular, std::string_view plural = {});
/// Up to `digits` significant digits, with no exponent and no trailing zeros.
std::string significant(double value, int digits);

/// The largest of 1, 2, 5, 10, 20… that is at most `value`; also for fractions.
double roundDownNicely(double value);

} // namespace cachescope
