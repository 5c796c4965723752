#pragma once

#include "engine/features/programs/processor/processor.h"
#include "engine/features/programs/recording/reference.h"

#include <span>
#include <tuple>

namespace cachescope {

class Origins;
struct Origin;
struct Symbols;

enum class Grouping : std::uint8_t { Line, Function, Variable };
inline constexpr std::array allGroupings{Grouping::Line, Grouping::Function, Grouping::Variable};
inline constexpr std::string_view groupingNames = "line function variable";

template <typename T>
using PerGrouping = EnumArray<Grouping, T, allGroupings.size()>;

/// What misses are blamed on: a source line, a function or a variable. It is identified by names and full paths, and
/// shown with only as much of a path as tells it from its namesakes.
struct Culprit
{
    Grouping grouping = Grouping::Line;
    /// Of the variable, or else of the function.
    std::string name = {};
    /// The file of the line, of the function's definition, or of the line that allocated the heap memory. Code with no
    /// lines has an instruction's address instead. Empty for a function in an analysis that did not save it.
    std::string file = {};
    std::uint32_t line = 0;
    /// For a line: its function's `file`, if that is known. It differs from the line's own for inlined code.
    std::string functionFile = {};

    /// How many trailing parts of each path are shown. tellApart() raises them; they are no part of the identity.
    struct Shown
    {
        std::uint16_t ofFile = 1;
        std::uint16_t ofFunctionFile = 0;
    } shown = {};

    /// For a line or a function: the file that defines the function, or nothing if that is unknown.
    const std::string& definingFile() const { return grouping == Grouping::Line ? functionFile : file; }
    /// "mul.c", or "net/util.c" beside a namesake
    std::string shownFile() const;
    /// "mul.c:7"
    std::string location() const;
    /// "mul", or "helper (net/util.c)" beside a namesake
    std::string functionTitle() const;
    /// What follows the function's name beside a line: " (net/util.c)" if the line's own file does not tell the
    /// function from a namesake, and else nothing.
    std::string functionSuffix() const;
    /// "mul.c:7", "mul" or "B"
    std::string title() const;

    auto identity() const { return std::tie(grouping, name, file, line, functionFile); }
    bool operator==(const Culprit& other) const { return identity() == other.identity(); }
    auto operator<=>(const Culprit& other) const { return identity() <=> other.identity(); }
};

/// Lengthens the shown paths of those culprits, all of one grouping, that would otherwise look alike.
void tellApart(const std::vector<Culprit*>& culprits);

/// Who is blamed for the references of an origin.
Culprit culpritOf(const Origin& origin, const Symbols& symbols, Grouping grouping);

/// A replay's origins, grouped by culprit. It holds only numbers, since there may be a million culprits.
class OriginGroups
{
public:
    /// `origins` must outlive this.
    OriginGroups(const Origins& origins, Grouping grouping);

    std::size_t size() const { return m_starts.size() - 1; }
    std::span<const OriginId> originsOf(std::size_t group) const
    {
        return {m_ids.data() + m_starts[group], m_ids.data() + m_starts[group + 1]};
    }
    Culprit culprit(std::size_t group) const;

private:
    const Origins& m_origins;
    Grouping m_grouping;
    std::vector<OriginId> m_ids;
    std::vector<std::uint32_t> m_starts;
};

} // namespace cachescope
