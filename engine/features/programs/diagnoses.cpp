#include "engine/features/programs/diagnoses.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/features/programs/recording/made_up_names.h"
#include "engine/features/programs/recording/short_names.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

/// How sure it is that two builds' findings are one: 0 for not at all. An edit moves lines, and with them the names of
/// heap variables, so the function counts for most.
int likeness(const CostlyLine& one, const CostlyLine& other)
{
    if (one.cause != other.cause)
        return 0;
    const bool isSameFunction = !isPlaceholder(one.function) && shortName(one.function) == shortName(other.function);
    const bool isSameLine = fileNameOf(one.file) == fileNameOf(other.file) && one.line == other.line;
    const bool isSameVariable = !isPlaceholder(one.variable) && one.variable == other.variable;
    return (isSameFunction ? 4 : 0) + (isSameLine ? 2 : 0) + (isSameVariable ? 1 : 0);
}

/// "mul.c:10 (conflict)"
std::string mentionOf(const CostlyLine& line)
{
    return line.location.empty() ? titleOf(line.cause) : fmt::format("{} ({})", line.location, titleOf(line.cause));
}

} // namespace

std::optional<Diagnoses> Diagnoses::of(const ProcessorFindings& findings)
{
    Diagnoses all;
    for (const ProcessorAnswers& answers : findings.answers()) {
        if (!all.m_diagnoses.emplace_back(answers.diagnosis))
            return std::nullopt;
    }
    const Nanoseconds whole = all.m_diagnoses.front()->cost;
    for (const CostlyLine& line : all.latest().lines) {
        DiagnosisRow& row = all.m_rows.emplace_back(DiagnosisRow{&line, all.m_diagnoses.size() - 1});
        row.fate = all.isComparison() ? DiagnosisRow::Fate::New : DiagnosisRow::Fate::Remains;
        if (whole > Nanoseconds())
            row.costShares[row.subject] = line.costShare * (all.latest().cost / whole);
    }
    if (all.isComparison())
        all.pairWithEarlier();
    return all;
}

void Diagnoses::pairWithEarlier()
{
    const Diagnosis& before = *m_diagnoses.front();
    for (const CostlyLine& line : before.lines) {
        const auto likenessOf = [&](const DiagnosisRow& row) {
            return row.fate == DiagnosisRow::Fate::New ? likeness(line, *row.line) : 0;
        };
        if (const auto best = std::ranges::max_element(m_rows, {}, likenessOf);
            best != m_rows.end() && likenessOf(*best) > 0) {
            best->fate = DiagnosisRow::Fate::Remains;
            best->costShares[0] = line.costShare;
            continue;
        }
        // A line with no row costs less than the smallest share. It is gone if even that is half of what it was.
        const bool isGone = 2 * Diagnosis::smallestCostShare * latest().cost <= line.costShare * before.cost;
        m_rows.push_back(
            {&line, 0, isGone ? DiagnosisRow::Fate::Gone : DiagnosisRow::Fate::Unlisted, {line.costShare, {}}});
    }
}

std::string Diagnoses::summary() const
{
    if (isComparison())
        return change();
    const Diagnosis& own = latest();
    if (own.lines.empty())
        return own.whyNoLines + '.';
    const CostlyLine& first = own.lines.front();
    // A trace with no fetches does not tell how long the rest of the run takes.
    const std::string lead =
        own.computing > Nanoseconds()
            ? fmt::format("waiting for memory takes an estimated {} of this run, and {} of that",
                          roundedPercent(own.cost / (own.cost + own.computing)), roundedPercent(first.costShare))
            : fmt::format("an estimated {} of the time lost to memory", roundedPercent(first.costShare));
    const bool isWorthTrying =
        std::ranges::any_of(own.lines, [](const CostlyLine& line) { return line.prescription.outlook.empty(); });
    return fmt::format("{} is {} {}.{}", lead, first.location.empty() ? "due to" : "at", mentionOf(first),
                       isWorthTrying ? "" : " No single cure will gain much.");
}

std::string Diagnoses::change() const
{
    const Nanoseconds before = m_diagnoses.front()->cost;
    const Nanoseconds after = latest().cost;
    std::string text = "the estimated time lost to memory ";
    if (std::chrono::abs(after - before) <= 0.05 * before)
        text += "is about the same.";
    else if (before == Nanoseconds())
        text += "rises.";
    else
        text += fmt::format("{} to {} of what it was.", after < before ? "falls" : "rises", percent(after / before, 0));
    for (const auto& [fate, lead] : {std::pair(DiagnosisRow::Fate::Gone, "Gone"),
                                     {DiagnosisRow::Fate::Remains, "Still there"},
                                     {DiagnosisRow::Fate::New, "New in the list"}}) {
        std::vector<std::string> mentions;
        for (const DiagnosisRow& row : m_rows) {
            if (row.fate == fate)
                mentions.push_back(mentionOf(*row.line));
        }
        if (!mentions.empty())
            text += fmt::format(" {}: {}.", lead, joined(mentions, ", "));
    }
    return latest().lines.empty() ? fmt::format("{} Now {}.", text, latest().whyNoLines) : text;
}

std::optional<SourceCounts> sourceOf(const DiagnosisRow& row, const ProcessorFindings& findings)
{
    const CostlyLine& line = *row.line;
    std::optional<SourceCounts> source = findings.sourceAround(line.file, line.line, row.subject);
    for (const CostlyLine& other : findings.answers()[row.subject].diagnosis->lines) {
        if (source && other.file == line.file && !other.libraryLines.empty())
            source->raise(other.line, other.counts);
    }
    return source;
}

} // namespace cachescope
