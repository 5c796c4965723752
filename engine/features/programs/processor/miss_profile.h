#pragma once

#include "engine/features/programs/processor/culprit.h"
#include "engine/features/programs/processor/miss_counts.h"
#include "engine/features/programs/recording/symbols.h"

namespace cachescope {

/// What a trace says of where its references come from.
enum class Naming : std::uint8_t { None, Instructions, Symbols };

struct CulpritCounts
{
    Culprit culprit;
    PerLevel<MissCounts> counts{};
    /// Each kind is counted at the first level that it reaches.
    PerKind<std::uint64_t> references{};
    /// For a line or a function: the title of the variable with most of its misses in the first data level.
    std::string mainVariable = {};

    void addCounts(const CulpritCounts& other);
};

/// The culprits of one grouping that have no row of their own, since there were too many.
struct OmittedRows
{
    std::uint64_t count = 0;
    /// Their sum, under a name such as "(1,200 other lines)".
    CulpritCounts sum = {};
};

/// One line's references of one kind to one variable.
struct Cause
{
    Culprit line;
    /// The variable's title. Empty if variables are not named.
    std::string variable;
    ReferenceKind kind = ReferenceKind::Read;
    MissCounts counts;
};

/// How a processor's caches do on a trace, and who is to blame.
struct MissProfile
{
    Processor processor;
    PerLevel<LevelTotals> totals{};
    Naming naming = Naming::None;
    /// The rows, sorted by culprit.
    PerGrouping<std::vector<CulpritCounts>> culprits;
    PerGrouping<OmittedRows> omitted{};
    /// By level: the line, variable and kind of reference with most misses.
    PerLevel<std::optional<Cause>> mainCauses{};
    Sources sources;

    bool has(Grouping grouping) const
    {
        return naming == Naming::Symbols || (naming == Naming::Instructions && grouping == Grouping::Line);
    }
    /// Whether every culprit has a row.
    bool isWhole() const;
    /// "line", "instruction", "function" or "variable"
    std::string nounFor(Grouping grouping) const;
    /// The levels that exist and that some reference reaches.
    std::vector<Level> usedLevels() const;
    /// `wanted` if it is used; else the first data level, or failing that any.
    std::optional<Level> levelFor(std::optional<Level> wanted) const;
    /// The rows with references at the level, most misses first.
    std::vector<const CulpritCounts*> ranked(Grouping grouping, Level level, std::size_t most = SIZE_MAX) const;
    /// Null if it has no row.
    const CulpritCounts* find(const Culprit& culprit) const;
    /// Sets how much of each culprit's path is shown. It is the last step in making a profile.
    void tellNamesakesApart();
};

} // namespace cachescope
