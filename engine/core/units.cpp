#include "engine/core/units.h"

#include "engine/core/text.h"

#include <cmath>

namespace cachescope {
namespace {

std::optional<std::uint64_t> wholePart(long double value)
{
    if (value < 0 || value >= 0x1p63L)
        return std::nullopt;
    return static_cast<std::uint64_t>(value);
}

} // namespace

std::optional<std::uint64_t> parseCount(std::string_view text)
{
    text = trimmed(text);
    if (const auto plain = parseDecimal(text))
        return plain;
    if (text.find(',') != std::string_view::npos)
        return parseGrouped(text);
    const auto real = parseReal(text);
    return real && std::floor(*real) == *real ? wholePart(*real) : std::nullopt;
}

std::optional<Bytes> parseBytes(std::string_view text)
{
    const std::string lower = lowerCased(trimmed(text));
    const std::size_t suffixAt = std::min(lower.find_first_of("bkmgtp"), lower.size());
    const std::string_view number = trimmed(std::string_view(lower).substr(0, suffixAt));
    std::string_view suffix = std::string_view(lower).substr(suffixAt);

    int shift = 0;
    constexpr std::string_view prefixes = "kmgtp";
    if (!suffix.empty() && suffix.front() != 'b') {
        shift = 10 * static_cast<int>(prefixes.find(suffix.front()) + 1);
        suffix.remove_prefix(suffix.substr(1) == "ib" ? 2 : 1);
    }
    if (!suffix.empty() && suffix != "b" && suffix != "bytes")
        return std::nullopt;

    std::optional<long double> value = parseCount(number);
    if (!value && shift > 0)
        value = parseReal(number);
    const auto count = value ? wholePart(std::ldexp(*value, shift)) : std::nullopt;
    return count ? std::optional(Bytes(*count)) : std::nullopt;
}

std::optional<std::chrono::duration<double>> parseDuration(std::string_view text)
{
    const std::string lower = lowerCased(trimmed(text));
    for (const auto& [suffix, seconds] : {std::pair{"ns", 1e-9},
                                          {"us", 1e-6},
                                          {"µs", 1e-6},
                                          {"ms", 1e-3},
                                          {"s", 1.0},
                                          {"min", 60.0},
                                          {"h", 3600.0},
                                          {"d", 86'400.0}}) {
        if (!lower.ends_with(suffix))
            continue;
        const auto number = parseReal(trimmed(std::string_view(lower).substr(0, lower.rfind(suffix))));
        if (number && *number >= 0)
            return std::chrono::duration<double>(*number * seconds);
    }
    return std::nullopt;
}

std::optional<double> parseShare(std::string_view text)
{
    text = trimmed(text);
    const bool percent = text.ends_with('%');
    const auto value = parseReal(trimmed(text.substr(0, text.size() - (percent ? 1 : 0))));
    if (!value)
        return std::nullopt;
    const double share = percent ? *value / 100 : *value;
    return share >= 0 && share <= 1 ? std::optional(share) : std::nullopt;
}

} // namespace cachescope
