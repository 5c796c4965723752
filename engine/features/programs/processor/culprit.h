#pragma once

#include "engine/features/programs/processor/processor.h"

namespace cachescope {

class Origins;
struct Origin;

enum class Grouping : std::uint8_t { Line, Function, Variable };
inline constexpr std::array allGroupings{Grouping::Line, Grouping::Function, Grouping::Variable};
inline constexpr std::string_view groupingNames = "line function variable";

template <typename T>
using PerGrouping = EnumArray<Grouping, T, allGroupings.size()>;

/// A source line, a function or a variable, by name, so that it means the same in two recordings.
struct Culprit
{
    Grouping grouping = Grouping::Line;
    /// Of the variable, or else of the function.
    std::string name = {};
    /// For a line, and for heap memory. Where there is no line, the instruction's address.
    std::string file = {};
    std::uint32_t line = 0;

    /// "mul.c:7"
    std::string location() const;
    /// "mul.c:7", "mul" or "B"
    std::string title() const { return grouping == Grouping::Line ? location() : name; }

    auto operator<=>(const Culprit&) const = default;
};

/// The culprits of one grouping that a replay has met.
struct Culprits
{
    std::vector<Culprit> all;
    std::vector<std::size_t> indexByOrigin;

    static Culprits of(const Origins& origins, Grouping grouping);
};

} // namespace cachescope
