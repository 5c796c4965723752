#include "engine/reading/formats/text/number_fields.h"

#include "engine/core/text.h"
#include "engine/core/units.h"

namespace cachescope {

std::optional<std::uint64_t> parseWholeField(std::string_view field)
{
    if (const auto plain = parseNumber(field))
        return plain;
    const std::size_t mark = field.find_last_of(".,");
    const std::string_view fraction = mark == std::string_view::npos ? "" : field.substr(mark + 1);
    const std::string_view whole = field.substr(0, mark);
    const bool zeroFraction = !fraction.empty() && fraction.find_first_not_of('0') == std::string_view::npos;
    const auto grouped = parseGrouped(field);
    if (zeroFraction && !grouped)
        return parseDecimal(whole) ? parseDecimal(whole) : parseGrouped(whole);
    return zeroFraction && field[mark] == '.' && parseDecimal(whole) ? std::nullopt : grouped;
}

std::optional<ScientificNumber> parseScientific(std::string_view field)
{
    constexpr std::uint64_t mostDigits = 20;
    const std::size_t mark = field.find_first_of("eE");
    if (mark == std::string_view::npos || field.find_first_of(".,+") == std::string_view::npos)
        return std::nullopt;
    const auto exponent = parseDecimal(field.substr(mark + (field.substr(mark + 1, 1) == "+" ? 2 : 1)));
    const std::size_t point = std::min(field.find_first_of(".,"), mark);
    std::string fraction(point < mark ? field.substr(point + 1, mark - point - 1) : "");
    if (!exponent || *exponent > mostDigits || point == 0
        || fraction.find_first_not_of('0', *exponent) != fraction.npos)
        return std::nullopt;
    const bool hasAllDigits = fraction.size() >= *exponent;
    fraction.resize(*exponent, '0');
    const auto value = parseDecimal(std::string(field.substr(0, point)) + fraction);
    return value ? std::optional(ScientificNumber{*value, hasAllDigits}) : std::nullopt;
}

std::optional<std::uint64_t> parseSizeField(std::string_view field)
{
    if (const auto whole = parseWholeField(field))
        return whole;
    if (field == "-")
        return 0;
    if (const auto scientific = parseScientific(field))
        return scientific->value;
    const auto bytes = field.empty() || isDigit(field.back()) ? std::nullopt : parseBytes(field);
    return bytes ? std::optional(bytes->count()) : std::nullopt;
}

} // namespace cachescope
