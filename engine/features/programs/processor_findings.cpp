#include "engine/features/programs/processor_findings.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/features/programs/processor/paths.h"
#include "engine/features/programs/processor_tables.h"

#include <fmt/format.h>

#include <set>

namespace cachescope {
namespace {

std::uint64_t mostMissesOf(const CulpritRow& row)
{
    return std::max(row.counts.front().misses(), row.counts.back().misses());
}

/// The line to show for a culprit: its own, the one that allocated it, or else the one at which it misses most.
const Culprit* placeOf(const Culprit& culprit, const MissProfile& profile, Level level)
{
    if (culprit.grouping == Grouping::Line || culprit.line > 0)
        return &culprit;
    const auto belongs = [&](const CulpritCounts& line) {
        return culprit.grouping == Grouping::Function
                   ? line.culprit.name == culprit.name && line.culprit.functionFile == culprit.file
                   : line.mainVariable == culprit.name;
    };
    const CulpritCounts* worst = nullptr;
    for (const CulpritCounts& row : profile.culprits[Grouping::Line]) {
        if (row.culprit.line > 0 && belongs(row)
            && (!worst || row.counts[level].misses() > worst->counts[level].misses()))
            worst = &row;
    }
    return worst ? &worst->culprit : nullptr;
}

} // namespace

void SourceCounts::raise(std::uint32_t number, const MissCounts& inclusive)
{
    MissCounts& counts = byLine[number].second;
    counts = inclusive.misses() > counts.misses() ? inclusive : counts;
}

std::optional<ProcessorFindings> ProcessorFindings::of(const Scene& scene, const ProcessorChoice& choice)
{
    ProcessorFindings findings;
    for (const Subject& subject : scene.subjects()) {
        if (!findings.m_answers.emplace_back(provisionalAnswersIn(subject)).misses)
            return std::nullopt;
    }
    const std::vector<Level> levels = findings.levels();
    const bool isUsed = std::find(levels.begin(), levels.end(), choice.level) != levels.end();
    const std::optional<Level> level = isUsed ? choice.level : findings.latest().levelFor({});
    if (!level)
        return std::nullopt;
    findings.m_level = *level;
    findings.m_grouping = findings.has(choice.grouping) ? choice.grouping : Grouping::Line;
    if (findings.isComparison())
        findings.m_pairing = std::make_shared<CulpritPairing>(*findings.m_answers.front().misses, findings.latest());
    if (choice.culprit && choice.culprit->grouping == findings.m_grouping)
        findings.choose(*choice.culprit);
    for (const CulpritRow& first : findings.rows(findings.m_culprit ? 0 : 1))
        findings.choose(first.culprit);
    return findings;
}

Coverage ProcessorFindings::coverage() const
{
    return std::max(m_answers.front().missCoverage, m_answers.back().missCoverage);
}

bool ProcessorFindings::operator==(const ProcessorFindings& other) const
{
    return std::tie(m_answers, m_level, m_grouping, m_culprit)
           == std::tie(other.m_answers, other.m_level, other.m_grouping, other.m_culprit);
}

ProcessorFindings::Matches ProcessorFindings::matchesOf(const CulpritCounts& row, std::size_t subject) const
{
    if (!m_pairing)
        return {{&row}};
    const std::array both = m_pairing->rowsOf(row.culprit, subject);
    return {both.begin(), both.end()};
}

Culprit ProcessorFindings::culpritOf(const Matches& matches)
{
    // The last subject's own, unless that has no row, or several that the first has as one.
    Culprit culprit = (matches.back().size() == 1 ? matches.back() : matches.front()).front()->culprit;
    // A namesake in either build calls for the longer path.
    for (const CulpritPairing::Rows& rows : matches) {
        if (rows.size() == 1 && !culprit.definingFile().empty())
            culprit.shown.ofFunctionFile =
                std::max(culprit.shown.ofFunctionFile, rows[0]->culprit.shown.ofFunctionFile);
        if (rows.size() == 1)
            culprit.shown.ofFile = std::max(culprit.shown.ofFile, rows[0]->culprit.shown.ofFile);
    }
    return culprit;
}

std::optional<std::size_t> ProcessorFindings::unknownIn(const Matches& matches) const
{
    for (std::size_t subject = 0; subject < matches.size(); ++subject) {
        if (matches[subject].empty() && m_answers[subject].misses->omitted[m_grouping].count > 0)
            return subject;
    }
    return std::nullopt;
}

void ProcessorFindings::choose(const Culprit& culprit)
{
    for (std::size_t subject = m_answers.size(); subject-- > 0;) {
        if (const CulpritCounts* row = m_answers[subject].misses->find(culprit)) {
            m_matches = matchesOf(*row, subject);
            m_culprit = culpritOf(m_matches);
            return;
        }
    }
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
    std::set<const CulpritCounts*> listed;
    for (std::size_t subject = m_answers.size(); subject-- > 0 && most > 0 && has(m_grouping);) {
        for (const CulpritCounts* ranked : m_answers[subject].misses->ranked(m_grouping, m_level, most)) {
            if (listed.contains(ranked))
                continue;
            const Matches matches = matchesOf(*ranked, subject);
            CulpritRow& row =
                rows.emplace_back(CulpritRow{culpritOf(matches), ranked->mainVariable, {}, unknownIn(matches)});
            for (const CulpritPairing::Rows& ofSubject : matches) {
                MissCounts& sum = row.counts.emplace_back();
                for (const CulpritCounts* match : ofSubject)
                    sum += match->counts[m_level];
                listed.insert(ofSubject.begin(), ofSubject.end());
            }
        }
    }
    std::stable_sort(rows.begin(), rows.end(), [](const CulpritRow& one, const CulpritRow& other) {
        return mostMissesOf(one) > mostMissesOf(other);
    });
    rows.resize(std::min(rows.size(), most));
    // Namesakes that are each in one build only meet here.
    std::vector<Culprit*> culprits;
    culprits.reserve(rows.size());
    for (CulpritRow& row : rows)
        culprits.push_back(&row.culprit);
    tellApart(culprits);
    return rows;
}

std::string ProcessorFindings::omissions(Grouping grouping) const
{
    std::vector<std::string> parts;
    for (std::size_t subject = 0; subject < m_answers.size(); ++subject) {
        const MissProfile& profile = *m_answers[subject].misses;
        const OmittedRows& omitted = profile.omitted[grouping];
        if (omitted.count > 0)
            parts.push_back(
                fmt::format("{} with {} of these misses{}", counted(omitted.count, profile.nounFor(grouping)),
                            percent(profile.totals[m_level].all().shareOfMisses(omitted.sum.counts[m_level].misses())),
                            isComparison() ? (subject == 0 ? " before" : " after") : ""));
    }
    if (parts.empty())
        return {};
    return fmt::format("the memory limit left no room to list {}; the totals include them", joined(parts, ", and "));
}

std::optional<LineReuses> ProcessorFindings::reusesIn(std::size_t subject) const
{
    const ProcessorAnswers& answers = m_answers.at(subject);
    if (!answers.reuses || !m_culprit)
        return answers.reuses ? std::optional(answers.reuses->all) : std::nullopt;
    if (unknownIn(m_matches) == subject)
        return std::nullopt;
    LineReuses sum;
    for (const CulpritCounts* match : m_matches[subject]) {
        if (const auto found = answers.reuses->byCulprit.find(match->culprit); found != answers.reuses->byCulprit.end())
            sum += found->second;
    }
    return sum;
}

std::optional<SourceCounts> ProcessorFindings::sourceCounts() const
{
    for (std::size_t subject = m_answers.size(); subject-- > 0 && m_culprit;) {
        const MissProfile& profile = *m_answers[subject].misses;
        const Culprit* place =
            m_matches[subject].empty() ? nullptr : placeOf(m_matches[subject][0]->culprit, profile, m_level);
        if (place && place->line > 0)
            return sourceAround(place->file, place->line, subject);
    }
    return std::nullopt;
}

std::optional<SourceCounts> ProcessorFindings::sourceAround(const std::string& file, std::uint32_t line,
                                                            std::size_t subject) const
{
    if (line == 0)
        return std::nullopt;
    SourceCounts source{file, line, subject};
    Paths files;
    for (const CulpritCounts& row : m_answers[subject].misses->culprits[Grouping::Line]) {
        if (row.culprit.line > 0)
            files.insert(row.culprit.file);
        if (row.culprit.file != file || row.counts[m_level].references == 0)
            continue;
        auto& [culprit, counts] = source.byLine[row.culprit.line];
        culprit = row.counts[m_level].misses() >= counts.misses() ? row.culprit : culprit;
        counts += row.counts[m_level];
    }
    source.shownParts = partsToTellApart(file, files);
    return source;
}

} // namespace cachescope
