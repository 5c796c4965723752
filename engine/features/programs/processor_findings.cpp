#include "engine/features/programs/processor_findings.h"

#include "engine/features/programs/processor_tables.h"
#include "engine/session/results/csv_table.h"

#include <fmt/format.h>

#include <set>

namespace cachescope {
namespace {

/// Two builds of a program may lie in different folders, so only a file's name counts.
Culprit withoutFolder(Culprit culprit)
{
    culprit.file = fileNameOf(culprit.file);
    return culprit;
}

std::vector<const CulpritCounts*> matchesOf(const Culprit& culprit, const MissProfile& profile)
{
    const std::vector<CulpritCounts>& rows = profile.culprits[culprit.grouping];
    const Culprit wanted = withoutFolder(culprit);
    const bool hasLine = culprit.line > 0;
    const Culprit first{culprit.grouping, culprit.name, hasLine ? "" : culprit.file};
    std::vector<const CulpritCounts*> found;
    for (auto row = std::partition_point(rows.begin(), rows.end(),
                                         [&](const CulpritCounts& one) { return one.culprit < first; });
         row != rows.end() && (hasLine ? row->culprit.name == culprit.name : row->culprit == culprit); ++row) {
        if (row->culprit.line == culprit.line && withoutFolder(row->culprit) == wanted)
            found.push_back(&*row);
    }
    return found;
}

std::uint64_t mostMissesOf(const CulpritRow& row)
{
    return std::max(row.counts.front().misses(), row.counts.back().misses());
}

/// A line or heap memory has a place of its own. Otherwise it is the line at which the culprit misses most.
const Culprit* placeOf(const Culprit& culprit, const MissProfile& profile, Level level)
{
    const std::vector<const CulpritCounts*> own = matchesOf(culprit, profile);
    if (own.empty() || culprit.grouping == Grouping::Line || culprit.line > 0)
        return own.empty() ? nullptr : &own.front()->culprit;
    const CulpritCounts* worst = nullptr;
    for (const CulpritCounts& row : profile.culprits[Grouping::Line]) {
        if (row.culprit.line > 0
            && (culprit.grouping == Grouping::Function ? row.culprit.name : row.mainVariable) == culprit.name
            && (!worst || row.counts[level].misses() > worst->counts[level].misses()))
            worst = &row;
    }
    return worst ? &worst->culprit : nullptr;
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

} // namespace

std::optional<ProcessorFindings> ProcessorFindings::of(const Scene& scene, const ProcessorChoice& choice)
{
    ProcessorFindings findings;
    for (const Subject& subject : scene.subjects()) {
        if (!findings.m_answers.emplace_back(processorAnswersIn(subject)).misses)
            return std::nullopt;
    }
    const std::vector<Level> levels = findings.levels();
    const bool isUsed = std::find(levels.begin(), levels.end(), choice.level) != levels.end();
    const std::optional<Level> level = isUsed ? choice.level : findings.latest().levelFor({});
    if (!level)
        return std::nullopt;
    findings.m_level = *level;
    findings.m_grouping = findings.has(choice.grouping) ? choice.grouping : Grouping::Line;
    for (const ProcessorAnswers& answers : findings.m_answers) {
        if (choice.culprit && choice.culprit->grouping == findings.m_grouping
            && !matchesOf(*choice.culprit, *answers.misses).empty())
            findings.m_culprit = choice.culprit;
    }
    for (const CulpritRow& first : findings.rows(findings.m_culprit ? 0 : 1))
        findings.m_culprit = first.culprit;
    return findings;
}

std::vector<Level> ProcessorFindings::levels() const
{
    std::set<Level> levels;
    for (const ProcessorAnswers& answers : m_answers) {
        for (const Level level : answers.misses->usedLevels())
            levels.insert(level);
    }
    return {levels.begin(), levels.end()};
}

std::vector<MissCounts> ProcessorFindings::totalsAt(Level level) const
{
    std::vector<MissCounts> totals;
    totals.reserve(m_answers.size());
    for (const ProcessorAnswers& answers : m_answers)
        totals.push_back(answers.misses->totals[level].all());
    return totals;
}

bool ProcessorFindings::has(Grouping grouping) const
{
    return std::all_of(m_answers.begin(), m_answers.end(), [&](const ProcessorAnswers& answers) {
        return answers.misses->has(grouping) && answers.misses->naming == latest().naming;
    });
}

std::string ProcessorFindings::whyNoSymbols() const
{
    return m_answers.front().misses->naming == latest().naming
               ? whyUngroupable(latest(), Grouping::Function)
               : "the two traces do not name their code in the same way; record both programs with CacheScope";
}

std::vector<CulpritRow> ProcessorFindings::rows(std::size_t most) const
{
    std::vector<CulpritRow> rows;
    std::set<Culprit> listed;
    for (auto answers = m_answers.rbegin(); answers != m_answers.rend() && most > 0 && has(m_grouping); ++answers) {
        for (const CulpritCounts* ranked : answers->misses->ranked(m_grouping, m_level, most)) {
            if (!listed.insert(withoutFolder(ranked->culprit)).second)
                continue;
            CulpritRow& row = rows.emplace_back(CulpritRow{ranked->culprit, ranked->mainVariable, {}});
            for (const ProcessorAnswers& other : m_answers) {
                MissCounts& sum = row.counts.emplace_back();
                for (const CulpritCounts* match : matchesOf(row.culprit, *other.misses))
                    sum += match->counts[m_level];
            }
        }
    }
    std::stable_sort(rows.begin(), rows.end(), [](const CulpritRow& one, const CulpritRow& other) {
        return mostMissesOf(one) > mostMissesOf(other);
    });
    rows.resize(std::min(rows.size(), most));
    return rows;
}

std::optional<LineReuses> ProcessorFindings::reusesIn(std::size_t subject) const
{
    const ProcessorAnswers& answers = m_answers.at(subject);
    if (!answers.reuses || !m_culprit)
        return answers.reuses ? std::optional(answers.reuses->all) : std::nullopt;
    LineReuses sum;
    for (const CulpritCounts* match : matchesOf(*m_culprit, *answers.misses)) {
        if (const auto found = answers.reuses->byCulprit.find(match->culprit); found != answers.reuses->byCulprit.end())
            sum += found->second;
    }
    return sum;
}

std::optional<SourceCounts> ProcessorFindings::sourceCounts() const
{
    for (std::size_t subject = m_answers.size(); subject-- > 0 && m_culprit;) {
        const MissProfile& profile = *m_answers[subject].misses;
        const Culprit* place = placeOf(*m_culprit, profile, m_level);
        if (!place || place->line == 0)
            continue;
        SourceCounts source{place->file, place->line, subject};
        for (const CulpritCounts& row : profile.culprits[Grouping::Line]) {
            if (row.culprit.file != source.file || row.counts[m_level].references == 0)
                continue;
            auto& [culprit, counts] = source.byLine[row.culprit.line];
            culprit = row.counts[m_level].misses() >= counts.misses() ? row.culprit : culprit;
            counts += row.counts[m_level];
        }
        return source;
    }
    return std::nullopt;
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
    return csvBySubject(scene, {}, [](const ProcessorFindings& findings, std::size_t subject) {
        return geometryTable(*findings.answers()[subject].sweep);
    });
}

std::string culpritReuseCsv(const Scene& scene, const ProcessorChoice& choice)
{
    return csvBySubject(scene, choice, [](const ProcessorFindings& findings, std::size_t subject) {
        return reuseTable(findings.reusesIn(subject).value_or(LineReuses()), findings.answers()[subject].reuses->line);
    });
}

std::string callgrindOf(const Scene& scene)
{
    const auto findings = ProcessorFindings::of(scene);
    if (!findings)
        throw UsageError(whyNoProcessorFindings(scene));
    if (!findings->latest().has(Grouping::Line))
        throw UsageError(whyUngroupable(findings->latest(), Grouping::Line));
    return callgrindText(findings->latest(), scene.subjects().back().name());
}

} // namespace cachescope
