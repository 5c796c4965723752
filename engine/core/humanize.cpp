#include "engine/core/humanize.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace cachescope {
namespace {

std::string scaled(double value, double step, int digits, const std::array<const char*, 6>& suffixes)
{
    std::size_t level = 0;
    const double roundsUp = step - 0.5 * std::min(1.0, std::pow(10.0, 3 - digits));
    for (; std::abs(value) >= roundsUp && level + 1 < suffixes.size(); ++level)
        value /= step;
    return significant(value, digits) + suffixes[level];
}

} // namespace

std::string significant(double value, int digits)
{
    if (value == 0)
        return "0";
    const int decimals = std::clamp(digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)))), 0, 15);
    std::string text = fmt::format("{:.{}f}", value, decimals);
    if (decimals > 0) {
        text.erase(text.find_last_not_of('0') + 1);
        if (text.ends_with('.'))
            text.pop_back();
    }
    return text;
}

std::string groupedDigits(std::uint64_t count)
{
    std::string text = std::to_string(count);
    for (std::size_t at = text.size(); at > 3; at -= 3)
        text.insert(at - 3, 1, ',');
    return text;
}

std::string shortCount(double count, int digits)
{
    return scaled(count, 1000, digits, {"", "K", "M", "G", "T", "P"});
}

std::string shortBytes(double bytes, int digits)
{
    return scaled(bytes, 1024, digits, {" B", " KiB", " MiB", " GiB", " TiB", " PiB"});
}

std::string shortBytes(Bytes bytes)
{
    return shortBytes(static_cast<double>(bytes.count()));
}

std::string percent(double share, int decimals)
{
    const double least = std::pow(10.0, -decimals);
    const double value = share * 100;
    if (share > 0 && value < least / 2)
        return fmt::format("<{:.{}f}%", least, decimals);
    if (share < 1 && value >= 100 - least / 2)
        return fmt::format(">{:.{}f}%", 100 - least, decimals);
    return fmt::format("{:.{}f}%", value, decimals);
}

std::string shortDuration(double seconds)
{
    struct Scale
    {
        double from;
        double size;
        const char* suffix;
    };
    constexpr std::array<Scale, 7> scales{{{172800, 86400, " d"},
                                           {7200, 3600, " h"},
                                           {120, 60, " min"},
                                           {1, 1, " s"},
                                           {1e-3, 1e-3, " ms"},
                                           {1e-6, 1e-6, " µs"},
                                           {1e-12, 1e-9, " ns"}}};
    for (const Scale& scale : scales) {
        if (seconds >= scale.from)
            return significant(seconds / scale.size, 3) + scale.suffix;
    }
    return "0 s";
}

std::string counted(std::uint64_t count, std::string_view singular, std::string_view plural)
{
    if (count == 1)
        return fmt::format("1 {}", singular);
    return plural.empty() ? fmt::format("{} {}s", groupedDigits(count), singular)
                          : fmt::format("{} {}", groupedDigits(count), plural);
}

double roundDownNicely(double value)
{
    if (value <= 0)
        return 0;
    const double decade = std::pow(10.0, std::floor(std::log10(value) + 1e-12));
    const double leading = value / decade + 1e-9;
    return decade * (leading >= 5 ? 5 : (leading >= 2 ? 2 : 1));
}

} // namespace cachescope
