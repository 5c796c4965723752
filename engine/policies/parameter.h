#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cachescope {

struct PolicyParameter
{
    enum class Type : std::uint8_t {
        Real,
        Whole,
        /// In bytes. 0 is spelled "none".
        Size,
        /// The value is an index into `words`.
        Word,
    };

    std::string name;
    std::string explanation;
    double usual = 0;
    double lowest = 0;
    double highest = 1;
    Type type = Type::Real;
    /// The choices of a Word parameter, separated by spaces.
    std::string words = {};

    /// Nothing if `text` is malformed or out of range.
    std::optional<double> parse(std::string_view text) const;
    /// What parse() turns back into the value.
    std::string text(double value) const;
    /// "a number from 0 to 1"
    std::string range() const;
    /// Whether its values lie too far apart for a linear axis.
    bool isWide() const;
    /// About a dozen round values to try, in rising order. For a Size they are powers of two, up to the first that is
    /// at least `largest`.
    std::vector<double> stops(std::uint64_t largest) const;
};

/// A view of a policy's parameters: `values[i]` is the value of `declared[i]`.
struct ParameterValues
{
    std::span<const PolicyParameter> declared;
    std::span<const double> values;

    /// Throws std::logic_error if no parameter has this name. It searches, so call it when a cache is constructed and
    /// not for each access.
    double operator[](std::string_view name) const;
};

/// That share of an amount, rounded down. It is exact for shares of up to nine decimals, and never overflows.
std::uint64_t partOf(std::uint64_t amount, double share);

} // namespace cachescope
