#include "engine/core/text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <system_error>

namespace cachescope {
namespace {

/// Length of the printable UTF-8 character at the front, or 0.
std::size_t printableLength(std::string_view text)
{
    const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U; };
    const unsigned lead = byte(0);
    if (lead < 0x80)
        return lead >= 0x20 && lead != 0x7f ? 1 : 0;
    if (lead < 0xc2 || lead > 0xf4)
        return 0;
    const std::size_t length = lead < 0xe0 ? 2 : (lead < 0xf0 ? 3 : 4);
    unsigned code = lead & (0x7fU >> length);
    for (std::size_t i = 1; i < length; ++i) {
        if ((byte(i) & 0xc0U) != 0x80)
            return 0;
        code = code << 6U | (byte(i) & 0x3fU);
    }
    const unsigned least = length == 2 ? 0xa0 : (length == 3 ? 0x800 : 0x10000);
    const bool surrogate = code >= 0xd800 && code < 0xe000;
    return code >= least && code <= 0x10ffff && !surrogate ? length : 0;
}

} // namespace

std::optional<double> parseReal(std::string_view text)
{
    double value = 0;
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    return result.ec == std::errc() && result.ptr == end && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<std::uint64_t> parseGrouped(std::string_view text)
{
    const std::size_t lead = text.find_first_not_of("0123456789");
    if (lead == 0 || lead > 3 || text.front() == '0')
        return std::nullopt;
    for (const std::string_view mark : {",", ".", " ", "'", "_", "\u00a0", "\u202f", "\xa0"}) {
        std::string digits(text.substr(0, lead));
        std::string_view rest = text.substr(lead);
        while (rest.starts_with(mark) && rest.size() >= mark.size() + 3) {
            digits += rest.substr(mark.size(), 3);
            rest.remove_prefix(mark.size() + 3);
        }
        if (rest.empty())
            return parseDecimal(digits);
    }
    return std::nullopt;
}

std::string lowerCased(std::string_view text)
{
    std::string lower(text);
    for (char& c : lower)
        c = lowerCased(c);
    return lower;
}

bool isOneOf(std::string_view word, std::string_view words)
{
    while (!words.empty()) {
        const std::size_t length = std::min(words.find(' '), words.size());
        if (words.substr(0, length) == word)
            return true;
        words.remove_prefix(std::min(length + 1, words.size()));
    }
    return false;
}

std::optional<std::size_t> indexAmong(std::string_view word, std::string_view words)
{
    const std::vector<std::string> choices = splitAt(words, ' ');
    const auto found = std::find(choices.begin(), choices.end(), word);
    return found == choices.end() ? std::nullopt : std::optional<std::size_t>(found - choices.begin());
}

bool isSameName(std::string_view one, std::string_view other)
{
    const auto simplified = [](std::string_view name) {
        std::string simple = lowerCased(name);
        std::erase_if(simple, [](char c) { return c == '-' || c == '_'; });
        return simple;
    };
    return simplified(one) == simplified(other);
}

std::vector<std::string> splitAt(std::string_view text, char separator)
{
    std::vector<std::string> parts;
    while (true) {
        const std::size_t end = text.find(separator);
        parts.emplace_back(trimmed(text.substr(0, end)));
        if (end == std::string_view::npos)
            return parts;
        text.remove_prefix(end + 1);
    }
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator)
{
    return fmt::format("{}", fmt::join(parts, separator));
}

std::string printable(std::string_view bytes)
{
    std::string text;
    while (!bytes.empty()) {
        const std::size_t length = printableLength(bytes);
        if (length > 0)
            text += bytes.substr(0, length);
        else
            text += fmt::format("\\x{:02x}", static_cast<unsigned char>(bytes.front()));
        bytes.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return text;
}

std::string describeErrno(int code)
{
    return std::generic_category().message(code);
}

} // namespace cachescope
