#include "engine/features/programs/processor_exports.h"

#include "engine/features/programs/callgrind_text.h"
#include "engine/features/programs/processor_tables.h"
#include "engine/session/results/csv_table.h"

namespace cachescope {
namespace {

/// One table for each subject, one after the other.
std::string csvOfTables(const Scene& scene, std::vector<Table> tables)
{
    std::vector<std::string> columns = tables.front().columns;
    columns.insert(columns.begin(), "trace");
    return csv::table(columns, [&](TableWriter& writer) {
        for (std::size_t subject = 0; subject < tables.size(); ++subject) {
            for (std::vector<Cell>& row : tables[subject].rows) {
                row.insert(row.begin(), scene.subjects()[subject].name());
                writer.addRow(row);
            }
        }
    });
}

template <typename Make>
std::string csvBySubject(const Scene& scene, const ProcessorChoice& choice, const Make& tableOf)
{
    const auto findings = ProcessorFindings::of(scene, choice);
    if (!findings)
        throw UsageError(whyNoProcessorFindings(scene));
    std::vector<Table> tables;
    for (std::size_t subject = 0; subject < scene.subjects().size(); ++subject)
        tables.push_back(tableOf(*findings, subject));
    return csvOfTables(scene, std::move(tables));
}

} // namespace

std::string diagnosisCsv(const Scene& scene)
{
    return csvBySubject(scene, {}, [&](const ProcessorFindings& findings, std::size_t subject) {
        if (!findings.answers()[subject].diagnosis)
            throw UsageError(whyNoDiagnosis(scene));
        return diagnosisTable(*findings.answers()[subject].diagnosis);
    });
}

std::string levelsCsv(const Scene& scene)
{
    return csvBySubject(scene, {}, [](const ProcessorFindings& findings, std::size_t subject) {
        return levelTable(*findings.answers()[subject].misses);
    });
}

std::string culpritsCsv(const Scene& scene, const ProcessorChoice& choice)
{
    return csvBySubject(scene, choice, [](const ProcessorFindings& findings, std::size_t subject) {
        return culpritTable(*findings.answers()[subject].misses, findings.grouping(), findings.level());
    });
}

std::string geometriesCsv(const Scene& scene)
{
    std::vector<Table> tables;
    for (const Subject& subject : scene.subjects()) {
        const auto sweep = processorAnswersIn(subject).sweep;
        if (!sweep)
            throw UsageError(whyNoProcessorFindings(scene));
        tables.push_back(geometryTable(*sweep));
    }
    return csvOfTables(scene, std::move(tables));
}

std::string culpritReuseCsv(const Scene& scene, const ProcessorChoice& choice)
{
    return csvBySubject(scene, choice, [](const ProcessorFindings& findings, std::size_t subject) {
        const std::optional<LineReuses> reuses = findings.reusesIn(subject);
        Table table = reuseTable(reuses.value_or(LineReuses()), findings.answers()[subject].reuses->line);
        // An omitted row's count is unknown, not 0.
        if (!reuses)
            table.rows.back().back() = Cell();
        return table;
    });
}

std::string callgrindOf(const Scene& scene)
{
    const auto findings = ProcessorFindings::of(scene);
    if (!findings)
        throw UsageError(whyNoProcessorFindings(scene));
    if (!findings->latest().has(Grouping::Line))
        throw UsageError(whyUngroupable(findings->latest(), Grouping::Line));
    const std::shared_ptr<const CallTree>& calls = findings->answers().back().calls;
    return callgrindText(findings->latest(), calls ? *calls : CallTree(), scene.subjects().back().name());
}

} // namespace cachescope
