#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace cachescope {

/// Which of the first two numbers in "01/02/2024" is the day.
enum class DateOrder : std::uint8_t { DayFirst, MonthFirst };

/// A plain number, with a decimal point or comma, or a whole one in groups of digits.
std::optional<double> parseTimeNumber(std::string_view text);

/// Seconds since 1970 from an ISO, web-log, dotted, slashed or spelled-out date, with or without time and zone.
/// A time of day alone gives seconds since midnight.
std::optional<double> parseDateTime(std::string_view text, DateOrder order);

/// Seconds since 1970 from a date and time written as 14 digits: "20200301100000".
std::optional<double> parseDigitsOfDate(std::string_view text);

} // namespace cachescope
