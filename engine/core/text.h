#pragma once

#include <array>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cachescope {

constexpr bool isDigit(char c)
{
    return c >= '0' && c <= '9';
}

constexpr bool isBlank(char c)
{
    return c == ' ' || c == '\t';
}

constexpr char lowerCased(char c)
{
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c + ('a' - 'A')) : c;
}

constexpr bool isLetter(char c)
{
    return lowerCased(c) >= 'a' && lowerCased(c) <= 'z';
}

constexpr std::string_view trimmed(std::string_view text)
{
    while (!text.empty() && isBlank(text.front()))
        text.remove_prefix(1);
    while (!text.empty() && isBlank(text.back()))
        text.remove_suffix(1);
    return text;
}

constexpr bool contains(std::string_view text, std::string_view part)
{
    return text.find(part) != std::string_view::npos;
}

/// The value of each character as a hex digit, or 16 if it is not one.
inline constexpr auto digitValues = [] {
    std::array<std::uint8_t, 256> values{};
    for (int code = 0; code < 256; ++code) {
        const char c = lowerCased(static_cast<char>(code));
        values[code] = static_cast<std::uint8_t>(isDigit(c) ? c - '0' : (c >= 'a' && c <= 'f' ? c - 'a' + 10 : 16));
    }
    return values;
}();

template <unsigned Base>
std::optional<std::uint64_t> parseDigits(std::string_view text)
{
    std::uint64_t value = 0;
    // This few digits cannot overflow, so skip from_chars, which checks for overflow at every digit.
    if (!text.empty() && text.size() <= (Base == 16 ? 16 : 19)) [[likely]] {
        for (const char c : text) {
            const unsigned digit = digitValues[static_cast<unsigned char>(c)];
            if (digit >= Base)
                return std::nullopt;
            value = value * Base + digit;
        }
        return value;
    }
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value, Base);
    return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

inline std::optional<std::uint64_t> parseDecimal(std::string_view text)
{
    return parseDigits<10>(text);
}

constexpr bool hasHexPrefix(std::string_view text)
{
    return text.size() > 2 && text[0] == '0' && lowerCased(text[1]) == 'x';
}

/// With or without "0x".
inline std::optional<std::uint64_t> parseHex(std::string_view text)
{
    return parseDigits<16>(hasHexPrefix(text) ? text.substr(2) : text);
}

/// Hex with "0x", else decimal; a leading zero never means octal.
inline std::optional<std::uint64_t> parseNumber(std::string_view text)
{
    return hasHexPrefix(text) ? parseHex(text) : parseDecimal(text);
}

/// A finite number, whose decimal mark is a point whatever the locale.
std::optional<double> parseReal(std::string_view text);
/// A whole number in groups of three digits: "1,234,567", "1.234", "1 234", "1'234".
std::optional<std::uint64_t> parseGrouped(std::string_view text);

std::string lowerCased(std::string_view text);
/// Whether `word` is one of the space-separated `words`.
bool isOneOf(std::string_view word, std::string_view words);
/// The index of `word` among the space-separated `words`.
std::optional<std::size_t> indexAmong(std::string_view word, std::string_view words);
/// Ignores case, hyphens and underscores.
bool isSameName(std::string_view one, std::string_view other);
/// Trimmed pieces, empty ones included.
std::vector<std::string> splitAt(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);
/// Valid UTF-8 with no control characters: other bytes become \xHH.
std::string printable(std::string_view bytes);
/// The system's wording of an errno value.
std::string describeErrno(int code);

/// The word for an enumeration's value, among the space-separated `words`.
template <typename Enum>
std::string wordAmong(Enum value, std::string_view words)
{
    return splitAt(words, ' ').at(static_cast<std::size_t>(value));
}

} // namespace cachescope
