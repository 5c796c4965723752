#include "engine/reading/formats/text/timestamps.h"

#include "engine/core/text.h"

#include <algorithm>
#include <array>
#include <chrono>

namespace cachescope {
namespace {

template <typename Predicate>
std::string_view takeWhile(std::string_view& text, Predicate predicate)
{
    const auto length = static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), predicate) - text.begin());
    const std::string_view taken = text.substr(0, length);
    text.remove_prefix(length);
    return taken;
}

std::optional<unsigned> takeNumber(std::string_view& text)
{
    const std::string_view digits = takeWhile(text, isDigit);
    const auto value = digits.size() <= 4 ? parseDecimal(digits) : std::nullopt;
    return value ? std::optional(static_cast<unsigned>(*value)) : std::nullopt;
}

bool take(std::string_view& text, char c)
{
    const bool found = text.starts_with(c);
    text.remove_prefix(found ? 1 : 0);
    return found;
}

unsigned monthNumber(std::string_view word)
{
    constexpr std::string_view months = "janfebmaraprmayjunjulaugsepoctnovdec";
    const std::size_t at = word.size() >= 3 ? months.find(lowerCased(word.substr(0, 3))) : std::string_view::npos;
    return at != std::string_view::npos && at % 3 == 0 ? static_cast<unsigned>(at / 3 + 1) : 0;
}

/// Takes three parts, of which one may be a month's name, and gives seconds since 1970.
std::optional<double> takeDate(std::string_view& text, DateOrder order)
{
    std::array<unsigned, 3> numbers{};
    std::size_t count = 0;
    unsigned month = 0;
    const bool dotted = contains(text.substr(0, 3), ".");
    while (count + (month != 0 ? 1 : 0) < 3) {
        takeWhile(text, [](char c) { return c == ' ' || c == '-' || c == '/' || c == '.' || c == ','; });
        if (const auto number = takeNumber(text))
            numbers[count++] = *number;
        else if (const std::string_view word = takeWhile(text, isLetter); word.empty())
            return std::nullopt;
        else if (month == 0)
            month = monthNumber(word); // A weekday's name gives 0, and is passed over.
    }
    const bool yearFirst = numbers[0] > 31;
    const unsigned year = yearFirst ? numbers[0] : numbers[count - 1];
    unsigned day = yearFirst ? numbers[count - 1] : numbers[0];
    if (month == 0) {
        month = numbers[1];
        if (!yearFirst && !dotted && order == DateOrder::MonthFirst)
            std::swap(day, month);
    }
    if (day > 31 || month > 12)
        return std::nullopt;
    const auto date = std::chrono::year(static_cast<int>(year < 100 ? year + 2000 : year)) / std::chrono::month(month)
                      / std::chrono::day(day);
    if (!date.ok())
        return std::nullopt;
    return static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count()) * 86400;
}

std::optional<double> takeTimeOfDay(std::string_view& text)
{
    auto hours = takeNumber(text);
    const auto minutes = take(text, ':') ? takeNumber(text) : std::nullopt;
    const auto seconds =
        take(text, ':') ? parseTimeNumber(takeWhile(text, [](char c) { return isDigit(c) || c == '.' || c == ','; }))
                        : 0.0;
    if (!hours || !minutes || !seconds || *hours > 24 || *minutes > 59)
        return std::nullopt;
    text = trimmed(text);
    const std::string word = lowerCased(takeWhile(text, isLetter));
    if (word == "am" || word == "pm")
        hours = *hours % 12 + (word == "pm" ? 12 : 0);
    return *hours * 3600.0 + *minutes * 60.0 + *seconds;
}

/// "+0100" or "-05:30", in seconds.
std::optional<double> zoneOffset(std::string_view text)
{
    if (text.empty())
        return 0;
    const bool west = take(text, '-');
    const bool packed = (west || take(text, '+')) && text.size() == 4;
    const auto first = takeNumber(text);
    const unsigned minutes = take(text, ':') ? takeNumber(text).value_or(0) : 0;
    if (!first || !text.empty())
        return std::nullopt;
    const unsigned total = packed ? *first / 100 * 60 + *first % 100 : *first * 60 + minutes;
    return (west ? -60.0 : 60.0) * total;
}

} // namespace

std::optional<double> parseTimeNumber(std::string_view text)
{
    if (const auto whole = parseDecimal(text))
        return static_cast<double>(*whole);
    if (const auto real = parseReal(text))
        return real;
    std::string pointed(text);
    std::replace(pointed.begin(), pointed.end(), ',', '.');
    const auto grouped = parseGrouped(text);
    return grouped && !parseReal(pointed) ? static_cast<double>(*grouped) : parseReal(pointed);
}

std::optional<double> parseDateTime(std::string_view text, DateOrder order)
{
    const bool timeOnly = contains(text.substr(0, 3), ":");
    const auto date = timeOnly ? 0.0 : takeDate(text, order);
    takeWhile(text, [](char c) { return c == 'T' || c == ' ' || c == ':' || c == ','; });
    if (!date || text.empty())
        return date;
    const auto time = takeTimeOfDay(text);
    const auto zone = zoneOffset(trimmed(text));
    return time && zone ? std::optional(*date + *time - *zone) : std::nullopt;
}

std::optional<double> parseDigitsOfDate(std::string_view text)
{
    if (text.size() != 14 || !parseDecimal(text))
        return std::nullopt;
    std::string spelled(text);
    for (const auto& [at, mark] : {std::pair{12U, ":"}, {10U, ":"}, {8U, " "}, {6U, "-"}, {4U, "-"}})
        spelled.insert(at, mark);
    return parseDateTime(spelled, DateOrder::DayFirst);
}

} // namespace cachescope
