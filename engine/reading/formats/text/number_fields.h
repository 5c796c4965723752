#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace cachescope {

/// A whole number as spreadsheets write it: "4096", "4096.0", "4,096", "0x1000". Nothing for the ambiguous "4.000".
std::optional<std::uint64_t> parseWholeField(std::string_view field);

struct ScientificNumber
{
    std::uint64_t value = 0;
    /// False if zeros had to be filled in, where a spreadsheet may have dropped other digits.
    bool hasAllDigits = false;
};

/// A whole number such as "1.2E+03" or "1,2e3". Not "12E3", which is as likely hex.
std::optional<ScientificNumber> parseScientific(std::string_view field);

/// A size as parseWholeField() or parseScientific() reads it, or with a unit: "4 KiB". "-" is how logs spell "none",
/// and gives 0.
std::optional<std::uint64_t> parseSizeField(std::string_view field);

} // namespace cachescope
