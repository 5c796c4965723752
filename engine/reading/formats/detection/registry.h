#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace cachescope {

class Evidence;
struct Reading;

struct Format
{
    /// For --format.
    std::string_view name;
    std::string_view title;
    bool isBinary;
    std::optional<Reading> (*probe)(const Evidence&);
    /// Set for the log of a server whose own eviction policies can be simulated.
    std::string_view server = {};
};

/// The order matters only between formats that fit a file equally well: the earlier one is taken.
std::span<const Format> allFormats();
/// Throws UsageError, listing the names, if there is no such format.
const Format& formatNamed(std::string_view name);

} // namespace cachescope
