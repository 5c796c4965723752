#include "engine/features/programs/processor_json.h"

#include "engine/core/text.h"
#include "engine/features/programs/diagnosis_json.h"

#include <nlohmann/json.hpp>

namespace cachescope {
namespace {

constexpr std::string_view namingWords = "none instructions symbols";
constexpr std::size_t mostOctaves = 48;
constexpr std::size_t mostMembers = 20;

// The overloads below would hide those of other files.
using cachescope::toJson;

Json toJson(const Processor& processor)
{
    Json levels = Json::object();
    for (const Level level : allLevels) {
        if (const std::optional<Geometry>& geometry = processor.levels[level])
            levels[nameOf(level)] = geometry->spelling(level);
    }
    return {{"levels", levels}, {"rules", wordAmong(processor.rules, rulesNames)}};
}

Processor processorFrom(const Json& json)
{
    Processor processor;
    for (const auto& entry : json.at("levels").items()) {
        const Level level = levelNamed(entry.key());
        processor.levels[level] = Geometry::parse(entry.value().get<std::string>(), level);
    }
    processor.rules = static_cast<Rules>(choiceFrom(json.at("rules"), rulesNames));
    processor.check();
    return processor;
}

template <typename Counts>
void readCounts(const Json& json, Counts& counts)
{
    for (std::size_t at = 0; at < counts.size(); ++at)
        counts.data()[at] = countFrom(json.at(at));
}

Json toJson(const LineReuses& reuses)
{
    std::vector<std::uint64_t> counts = reuses.byOctave;
    counts.push_back(reuses.firstUses);
    return counts;
}

LineReuses reusesFrom(const Json& json)
{
    if (json.empty() || json.size() > mostOctaves)
        throw InputError("a reuse histogram is out of range");
    LineReuses reuses{std::vector<std::uint64_t>(json.size() - 1), countFrom(json.back())};
    readCounts(json, reuses.byOctave);
    return reuses;
}

class AnswersWriter
{
public:
    explicit AnswersWriter(const ProcessorAnswers& answers)
        : m_answers(answers)
        , m_profile(*answers.misses)
        , m_levels(m_profile.processor.presentLevels())
    {
    }

    Json write()
    {
        Json json = toJson(m_profile.processor);
        // An object that grows copies its members, with all their rows.
        json.get_ref<Json::object_t&>().reserve(mostMembers);
        json["naming"] = wordAmong(m_profile.naming, namingWords);
        for (const Level level : m_profile.processor.presentLevels())
            json["totals"].push_back(totalsOf(level));
        for (const Grouping grouping : allGroupings) {
            Json& rows = json[wordAmong(grouping, groupingNames)] = Json::array();
            for (const CulpritCounts& row : m_profile.culprits[grouping])
                rows.push_back(rowOf(row));
            // As a row, the sum is also shown by releases that do not know "omitted".
            if (m_profile.omitted[grouping].count > 0)
                rows.push_back(rowOf(m_profile.omitted[grouping].sum));
        }
        json["texts"] = m_texts;
        json["sources"] = m_profile.sources.textByPath;
        if (const auto time = m_profile.sources.recordedAt)
            json["recorded_at"] = time->time_since_epoch().count();
        if (m_answers.sweep)
            json["geometries"] = {{"references", m_answers.sweep->references}, {"misses", m_answers.sweep->misses}};
        if (m_answers.reuses)
            json["reuses"] = toJson(m_answers.reuses->all);
        if (m_answers.diagnosis)
            json["diagnosis"] = toJson(*m_answers.diagnosis);
        for (const Grouping grouping : allGroupings) {
            if (const std::uint64_t count = m_profile.omitted[grouping].count)
                json["omitted"][wordAmong(grouping, groupingNames)] = count;
        }
        return json;
    }

private:
    std::size_t numberOf(const std::string& text)
    {
        const auto [entry, isNew] = m_numbers.try_emplace(text, m_texts.size());
        if (isNew)
            m_texts.push_back(text);
        return entry->second;
    }

    Json namesOf(const Culprit& culprit, const std::string& variable)
    {
        Json names = Json::array({numberOf(culprit.name), numberOf(culprit.file), culprit.line, numberOf(variable)});
        if (!culprit.functionFile.empty())
            names.push_back(numberOf(culprit.functionFile));
        return names;
    }

    Json totalsOf(Level level)
    {
        const LevelTotals& totals = m_profile.totals[level];
        Json json{{"evictions", std::vector(totals.evictions.begin(), totals.evictions.end())},
                  {"writebacks", std::vector(totals.writebacks.begin(), totals.writebacks.end())},
                  {"fully_associative", totals.fullyAssociativeMisses}};
        for (const MissCounts& counts : totals.counts)
            json["counts"].push_back(toJson(counts));
        if (const std::optional<Cause>& cause = m_profile.mainCauses[level])
            json["cause"] =
                Json::array({namesOf(cause->line, cause->variable), kindNames[cause->kind], toJson(cause->counts)});
        return json;
    }

    Json rowOf(const CulpritCounts& row)
    {
        Json counts = Json::array();
        counts.get_ref<Json::array_t&>().reserve(m_levels.size());
        for (const Level level : m_levels)
            counts.push_back(toJson(row.counts[level]));
        Json json = Json::array();
        json.push_back(namesOf(row.culprit, row.mainVariable));
        json.push_back(std::move(counts));
        json.push_back(std::vector(row.references.begin(), row.references.end()));
        if (m_answers.reuses && m_answers.reuses->byCulprit.contains(row.culprit))
            json.push_back(toJson(m_answers.reuses->byCulprit.at(row.culprit)));
        return json;
    }

    const ProcessorAnswers& m_answers;
    const MissProfile& m_profile;
    std::vector<Level> m_levels;
    std::vector<std::string> m_texts;
    std::map<std::string, std::size_t> m_numbers;
};

class AnswersReader
{
public:
    ProcessorAnswers read(const Json& json)
    {
        m_profile.processor = processorFrom(json);
        m_levels = m_profile.processor.presentLevels();
        m_profile.naming = static_cast<Naming>(choiceFrom(json.at("naming"), namingWords));
        for (const Json& text : json.at("texts"))
            m_texts.push_back(printable(text.get<std::string>()));
        for (std::size_t at = 0; at < m_levels.size(); ++at)
            readTotals(json.at("totals").at(at), m_levels[at]);
        for (const Grouping grouping : allGroupings) {
            std::vector<CulpritCounts>& rows = m_profile.culprits[grouping];
            for (const Json& row : json.at(wordAmong(grouping, groupingNames)))
                rows.push_back(rowFrom(row, grouping));
            if (json.contains("omitted"))
                takeOmitted(json["omitted"], grouping);
            std::sort(rows.begin(), rows.end(),
                      [](const CulpritCounts& one, const CulpritCounts& other) { return one.culprit < other.culprit; });
        }
        m_profile.tellNamesakesApart();
        json.at("sources").get_to(m_profile.sources.textByPath);
        if (json.contains("recorded_at"))
            m_profile.sources.recordedAt =
                std::chrono::sys_seconds(std::chrono::seconds(countFrom(json["recorded_at"])));

        m_reuses.line = FirstLevelFeed::of(m_profile.processor).rules.dataLine;
        ProcessorAnswers answers{shared(std::move(m_profile)), {}, {}};
        if (json.contains("geometries"))
            answers.sweep = shared(sweepFrom(json["geometries"]));
        if (json.contains("reuses")) {
            m_reuses.all = reusesFrom(json["reuses"]);
            answers.reuses = shared(std::move(m_reuses));
        }
        if (json.contains("diagnosis"))
            answers.diagnosis = shared(diagnosisFrom(json["diagnosis"]));
        return answers;
    }

private:
    const std::string& textAt(const Json& names, std::size_t at) const
    {
        if (countFrom(names.at(at)) >= m_texts.size())
            throw InputError("a name is missing");
        return m_texts[countFrom(names.at(at))];
    }

    Culprit culpritFrom(const Json& names, Grouping grouping) const
    {
        return {grouping, textAt(names, 0), textAt(names, 1), static_cast<std::uint32_t>(countFrom(names.at(2))),
                names.size() > 4 ? textAt(names, 4) : ""};
    }

    void readTotals(const Json& json, Level level)
    {
        LevelTotals& totals = m_profile.totals[level];
        for (const ReferenceKind kind : allReferenceKinds)
            totals.counts[kind] = missCountsFrom(json.at("counts").at(static_cast<std::size_t>(kind)));
        readCounts(json.at("evictions"), totals.evictions);
        readCounts(json.at("writebacks"), totals.writebacks);
        totals.fullyAssociativeMisses = countFrom(json.at("fully_associative"));
        if (json.contains("cause")) {
            const Json& cause = json["cause"];
            m_profile.mainCauses[level] = {culpritFrom(cause.at(0), Grouping::Line), textAt(cause.at(0), 3),
                                           static_cast<ReferenceKind>(choiceFrom(cause.at(1), "fetch read write")),
                                           missCountsFrom(cause.at(2))};
        }
    }

    CulpritCounts rowFrom(const Json& json, Grouping grouping)
    {
        CulpritCounts row{culpritFrom(json.at(0), grouping)};
        row.mainVariable = textAt(json.at(0), 3);
        for (std::size_t at = 0; at < m_levels.size(); ++at)
            row.counts[m_levels[at]] = missCountsFrom(json.at(1).at(at));
        readCounts(json.at(2), row.references);
        if (json.size() > 3)
            m_reuses.byCulprit[row.culprit] = reusesFrom(json[3]);
        return row;
    }

    /// The sum of the omitted rows was read as the grouping's last row.
    void takeOmitted(const Json& json, Grouping grouping)
    {
        const auto count = json.find(wordAmong(grouping, groupingNames));
        std::vector<CulpritCounts>& rows = m_profile.culprits[grouping];
        if (count == json.end())
            return;
        if (rows.empty() || countFrom(*count) == 0)
            throw InputError("the sum of the omitted rows is missing");
        m_profile.omitted[grouping] = {countFrom(*count), std::move(rows.back())};
        rows.pop_back();
    }

    GeometrySweep sweepFrom(const Json& json) const
    {
        GeometrySweep sweep{m_reuses.line, countFrom(json.at("references"))};
        for (std::size_t bits = 0; bits < sweep.misses.size(); ++bits) {
            readCounts(json.at("misses").at(bits), sweep.misses[bits]);
            if (*std::max_element(sweep.misses[bits].begin(), sweep.misses[bits].end()) > sweep.references)
                throw InputError("a geometry has more misses than references");
        }
        return sweep;
    }

    MissProfile m_profile;
    ReuseProfile m_reuses;
    std::vector<Level> m_levels;
    std::vector<std::string> m_texts;
};

} // namespace

Json toJson(const ProcessorAnswers& answers)
{
    return AnswersWriter(answers).write();
}

ProcessorAnswers processorAnswersFrom(const Json& json)
{
    return AnswersReader().read(json);
}

std::string toJsonText(const Processor& processor)
{
    return toJson(processor).dump();
}

std::optional<Processor> processorIn(std::string_view jsonText)
{
    try {
        return processorFrom(Json::parse(jsonText));
    } catch (const std::exception&) {
        return std::nullopt;
    }
}

} // namespace cachescope
