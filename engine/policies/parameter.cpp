#include "engine/policies/parameter.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/core/units.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

namespace cachescope {

std::optional<double> PolicyParameter::parse(std::string_view text) const
{
    std::optional<double> value;
    if (type == Type::Word) {
        if (const auto place = indexAmong(lowerCased(text), words))
            value = static_cast<double>(*place);
    } else if (type == Type::Size) {
        if (text == "none")
            return 0;
        if (const auto bytes = parseBytes(text); bytes && bytes->count() > 0)
            value = static_cast<double>(bytes->count());
    } else {
        value = parseReal(text);
    }
    const bool fits =
        value && *value >= lowest && *value <= highest && (type == Type::Real || *value == std::floor(*value));
    return fits ? value : std::nullopt;
}

std::string PolicyParameter::text(double value) const
{
    if (type == Type::Word)
        return wordAmong(value, words);
    if (type != Type::Size)
        return fmt::format("{}", value);
    auto amount = static_cast<std::uint64_t>(value);
    for (const char* unit : {"B", "KiB", "MiB"}) {
        if (amount % 1024 != 0)
            return fmt::format("{}{}", amount, unit);
        amount /= 1024;
    }
    return amount == 0 ? "none" : fmt::format("{}GiB", amount);
}

std::string PolicyParameter::range() const
{
    if (type == Type::Word)
        return "one of " + joined(splitAt(words, ' '), ", ");
    if (type == Type::Size)
        return "a size such as 1MiB, or none";
    return fmt::format("a {}number from {} to {}", type == Type::Whole ? "whole " : "", text(lowest), text(highest));
}

bool PolicyParameter::isWide() const
{
    return type == Type::Size || (lowest > 0 && highest >= 50 * lowest);
}

std::vector<double> PolicyParameter::stops(std::uint64_t largest) const
{
    std::vector<double> found;
    if (type == Type::Size) {
        for (std::uint64_t size = std::bit_ceil(largest); size > 0 && found.size() < 12; size /= 2)
            found.push_back(static_cast<double>(size));
    } else if (isWide() || highest - lowest > 16) {
        found = {lowest, usual, highest};
        // Dividing by 1000 gives the same double as parsing the decimal text, which multiplying by 0.001 may not.
        for (std::int64_t decade = 1; decade <= 1'000'000'000'000; decade *= 10) {
            for (const std::int64_t digit : {1, 2, 5})
                found.push_back(static_cast<double>(digit * decade) / 1000);
        }
        std::erase_if(found, [&](double value) { return value < 1 && value != lowest && !isWide(); });
    } else {
        found = {lowest, usual, highest};
        const double perUnit = type != Type::Real ? 1 : (highest - lowest <= 1 ? 10 : 2);
        for (int step = 0; step <= 32; ++step)
            found.push_back((std::ceil(lowest * perUnit) + step) / perUnit);
    }
    std::erase_if(found, [&](double value) { return !parse(text(std::min(value, highest))) || value > highest; });
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

double ParameterValues::operator[](std::string_view name) const
{
    const auto found = std::ranges::find(declared, name, &PolicyParameter::name);
    if (found == declared.end())
        throw std::logic_error(fmt::format("the policy declares no parameter named '{}'", name));
    return values[static_cast<std::size_t>(found - declared.begin())];
}

std::uint64_t partOf(std::uint64_t amount, double share)
{
    constexpr std::uint64_t whole = 1'000'000'000;
    const auto billionths = static_cast<std::uint64_t>(std::llround(share * whole));
    return static_cast<std::uint64_t>(std::min<__uint128_t>(__uint128_t{amount} * billionths / whole, INT64_MAX));
}

} // namespace cachescope
