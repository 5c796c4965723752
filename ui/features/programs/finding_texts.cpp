#include "ui/features/programs/finding_texts.h"

#include "engine/core/humanize.h"
#include "engine/features/programs/recording/made_up_names.h"
#include "engine/features/programs/recording/short_names.h"
#include "ui/common/text.h"

namespace cachescope {
namespace {

QString wordFor(DiagnosisRow::Fate fate)
{
    return std::array{"still there", "new", "gone", "no longer listed"}[static_cast<std::size_t>(fate)];
}

QString estimateOf(double share)
{
    return "≈" + toQt(roundedPercent(share));
}

MissTable::Cell costCell(std::optional<double> share)
{
    return share ? MissTable::Cell{estimateOf(*share), *share} : MissTable::Cell{"–"};
}

} // namespace

QString headingOf(const DiagnosisRow& row, bool isComparison)
{
    return capitalized(titleOf(row.line->cause)) + (row.line->location.empty() ? "" : " at " + toQt(row.line->location))
           + (isComparison ? " (" + wordFor(row.fate) + ')' : "");
}

std::vector<std::pair<QString, QString>> evidenceOf(const CostlyLine& line)
{
    std::vector<std::pair<QString, QString>> measures;
    if (!isPlaceholder(line.function))
        measures.emplace_back("Function", toQt(shortName(line.function)));
    measures.emplace_back("Time lost", estimateOf(line.costShare) + " of all that is lost to memory");
    // The simulated threads share one cache, so the counts would deny what the finding says.
    if (line.cause == CostCause::FalseSharing) {
        measures.emplace_back("References", toQt(groupedDigits(line.counts.references)));
        return measures;
    }
    measures.emplace_back(
        "L1 misses", toQt(groupedDigits(line.counts.misses()) + " in " + counted(line.counts.references, "reference")));
    if (line.lineUse)
        measures.emplace_back("Line use", toQt(percent(*line.lineUse, 0)) + " of the bytes that it loads");
    measures.emplace_back("Stride", line.stride ? QLocale(QLocale::English).toString(qlonglong{*line.stride}) + " bytes"
                                                : "no regular step");
    if (line.prefetched)
        measures.emplace_back("Prefetched", estimateOf(*line.prefetched) + " of its misses");
    return measures;
}

QString libraryLineText(const LibraryLine& line, const CostlyLine& finding)
{
    const std::string where = line.function.empty()          ? line.location + ", inlined"
                              : isPlaceholder(line.function) ? line.location
                                                             : shortName(line.function) + " (" + line.location + ')';
    return toQt(where + ": " + percent(finding.counts.shareOfMisses(line.misses), 0));
}

QString withoutBackticks(const std::string& sentence)
{
    return toQt(sentence).remove('`');
}

MissTable tableOf(const Diagnoses& diagnoses)
{
    MissTable table{{{"Line", true}, {"Cause", true}, {"Data", true}, {"Time lost"}}};
    if (diagnoses.isComparison())
        table.columns = {{"Line", true}, {"Cause", true}, {"Before"}, {"After"}, {"Now", true}};
    for (const DiagnosisRow& finding : diagnoses.rows()) {
        const CostlyLine& line = *finding.line;
        MissTable::Row& row = table.rows.emplace_back(MissTable::Row{
            {{line.location.empty() ? "The whole trace" : toQt(line.location)}, {capitalized(titleOf(line.cause))}},
            {}});
        if (diagnoses.isComparison())
            row.cells.insert(
                row.cells.end(),
                {costCell(finding.costShares[0]), costCell(finding.costShares[1]), {wordFor(finding.fate)}});
        else
            row.cells.insert(row.cells.end(), {nameCell(line.variable), costCell(line.costShare)});
    }
    return table;
}

} // namespace cachescope
