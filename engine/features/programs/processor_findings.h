#pragma once

#include "engine/features/programs/processor/culprit_pairing.h"
#include "engine/features/programs/processor_topic.h"

namespace cachescope {

/// What the Processor tab lists: the findings, the rows of a grouping, or the tree of calls.
enum class Listing : std::uint8_t { Findings, Rows, Calls };

/// The level, grouping and row that the user has selected. ProcessorFindings picks a default for any that is empty or
/// does not apply.
struct ProcessorChoice
{
    std::optional<Level> level;
    Grouping grouping = Grouping::Line;
    std::optional<Culprit> culprit;
    std::optional<Listing> listing = {};

    bool operator==(const ProcessorChoice&) const = default;
};

/// A line, function or variable, with its counts in each subject: the one trace that is shown, or the two that are
/// compared.
struct CulpritRow
{
    Culprit culprit;
    std::string mainVariable;
    std::vector<MissCounts> counts;
    /// The subject that may have omitted this row, so that its counts are unknown rather than 0.
    std::optional<std::size_t> unknownIn = {};
};

/// A file's misses, around the line that explains a culprit.
struct SourceCounts
{
    std::string file;
    std::uint32_t line = 0;
    /// The subject that the counts are from.
    std::size_t subject = 0;
    /// A line inlined into several functions has the sum of their counts, and the culprit with most misses.
    std::map<std::uint32_t, std::pair<Culprit, MissCounts>> byLine = {};
    /// How many trailing parts of the path tell the file from the program's others.
    std::size_t shownParts = 1;

    /// Gives a line the counts of all that it runs, unless it has more misses of its own.
    void raise(std::uint32_t number, const MissCounts& inclusive);
};

/// A scene's answers about its processor, side by side.
class ProcessorFindings
{
public:
    /// Nothing until something is known of every subject's misses, or if no reference reaches any level.
    static std::optional<ProcessorFindings> of(const Scene& scene, const ProcessorChoice& choice = {});

    /// By subject. The misses are never null.
    const std::vector<ProcessorAnswers>& answers() const { return m_answers; }
    /// The profile of the last subject: in a comparison, the program after the change.
    const MissProfile& latest() const { return *m_answers.back().misses; }
    /// That of the least certain subject's misses.
    Coverage coverage() const;
    bool isComparison() const { return m_answers.size() > 1; }
    Level level() const { return m_level; }
    /// The levels that any subject uses.
    std::vector<Level> levels() const;
    std::vector<MissCounts> totalsAt(Level level) const;

    /// Whether every subject can be grouped so.
    bool has(Grouping grouping) const;
    /// Why the traces cannot be grouped by function.
    std::string whyNoSymbols() const;
    Grouping grouping() const { return m_grouping; }
    /// The rows with most misses in any subject.
    std::vector<CulpritRow> rows(std::size_t most) const;
    /// Says how many rows of a grouping were omitted for lack of memory. Empty if none were.
    std::string omissions(Grouping grouping) const;
    /// The selected row. Nothing if the traces name no lines or instructions.
    const std::optional<Culprit>& culprit() const { return m_culprit; }
    /// The selected row's reuses, or with no such row those of all references. Nothing while they are being computed,
    /// or if they are unknown.
    std::optional<LineReuses> reusesIn(std::size_t subject) const;
    /// Whether some subject may have omitted the culprit's row.
    bool isCulpritOmitted() const { return unknownIn(m_matches).has_value(); }
    /// For the selected row.
    std::optional<SourceCounts> sourceCounts() const;
    /// Nothing for line 0.
    std::optional<SourceCounts> sourceAround(const std::string& file, std::uint32_t line, std::size_t subject) const;

    bool operator==(const ProcessorFindings& other) const;

private:
    /// By subject: the rows of its profile that stand for one culprit.
    using Matches = std::vector<CulpritPairing::Rows>;

    Matches matchesOf(const CulpritCounts& row, std::size_t subject) const;
    std::optional<std::size_t> unknownIn(const Matches& matches) const;
    static Culprit culpritOf(const Matches& matches);
    /// Does nothing if no subject has the culprit.
    void choose(const Culprit& culprit);

    std::vector<ProcessorAnswers> m_answers;
    Level m_level = Level::D1;
    Grouping m_grouping = Grouping::Line;
    std::optional<Culprit> m_culprit;
    Matches m_matches;
    /// Null unless this is a comparison.
    std::shared_ptr<const CulpritPairing> m_pairing;
};

} // namespace cachescope
