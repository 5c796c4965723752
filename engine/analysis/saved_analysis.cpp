#include "engine/analysis/saved_analysis.h"

#include "engine/analysis/processor_json.h"
#include "engine/core/text.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <filesystem>
#include <fstream>
#include <set>

namespace cachescope {
namespace {

constexpr std::string_view formatName = "cachescope-analysis";
constexpr std::uint64_t currentVersion = 1;
constexpr std::uint64_t largestFile = std::uint64_t{256} << 20U;
constexpr std::size_t mostWorkingSetBins = 2048;
constexpr std::size_t mostTimeMarks = 1000;
constexpr unsigned savedStepsPerOctave = 16;

const char* wordOf(Unit unit)
{
    return unit == Unit::Bytes ? "bytes" : "items";
}

Unit unitFrom(const Json& json)
{
    return static_cast<Unit>(choiceFrom(json, "items bytes"));
}

void require(bool condition, const char* complaint)
{
    if (!condition)
        throw InputError(complaint);
}

Json toJson(Tally tally)
{
    return Json::array({tally.count, tally.bytes});
}

Tally tallyFrom(const Json& json, std::size_t at = 0)
{
    return {countFrom(json.at(at)), countFrom(json.at(at + 1))};
}

Json toJson(MissCurve curve, std::span<const Capacity> exactAt, Unit unit)
{
    for (const Capacity capacity : exactAt) {
        if (const auto misses = capacity.unit == unit ? curve.known(capacity.amount) : std::nullopt)
            curve.add({capacity.amount, *misses});
    }
    Json points = Json::array();
    for (const MissCurve::Point& point : curve.outline(savedStepsPerOctave))
        points.push_back(Json::array({point.capacity, point.misses.count, point.misses.bytes}));
    return points;
}

MissCurve curveFrom(const Json& json, const Totals& totals, Unit unit)
{
    MissCurve curve;
    for (const Json& entry : json) {
        const MissCurve::Point point{countFrom(entry.at(0)), tallyFrom(entry, 1)};
        require(point.capacity > 0 && point.capacity <= INT64_MAX && point.misses.count <= totals.all.count
                    && point.misses.bytes <= totals.all.bytes,
                "a point of a curve is out of range");
        curve.add(point);
    }
    // A policy that keeps large objects out reaches its floor only past the footprint.
    if (!json.empty())
        curve.setFloor({std::max(totals.footprintIn(unit), curve.points().back().capacity), totals.firstUses});
    return curve;
}

Json toJson(const Findings& findings, std::span<const Capacity> exactAt, std::uint64_t seed)
{
    Json json{{"accesses", toJson(findings.totals.all)},
              {"first_uses", toJson(findings.totals.firstUses)},
              {"footprint", toJson(findings.totals.footprint)},
              {"has_bytes", findings.hasBytes},
              {"reuse_times", findings.reuseTimes},
              {"lower_bound", toJson(findings.lowerBound, exactAt, Unit::Bytes)}};
    for (const Unit unit : {Unit::Items, Unit::Bytes}) {
        Json policies = Json::object();
        for (const auto& [policy, curve] : findings.curves[unit].byPolicy) {
            if (policy == policy.seeded(seed))
                policies[policy.name()] = toJson(curve, exactAt, unit);
        }
        json[wordOf(unit)] = {{"distances", toJson(findings.curves[unit].distances, exactAt, unit)},
                              {"policies", policies}};
    }
    return json;
}

/// A later release may have policies that this one lacks, with no change of format.
std::optional<Policy> savedPolicy(const std::string& name, std::set<std::string>& unknown)
{
    auto policy = findPolicy(name);
    if (!policy)
        unknown.insert(printable(name));
    return policy;
}

Findings findingsFrom(const Json& json, Sampling sampling, std::uint64_t seed, std::set<std::string>& unknown)
{
    Findings findings;
    Totals& totals = findings.totals;
    totals = {tallyFrom(json.at("accesses")), tallyFrom(json.at("first_uses")), tallyFrom(json.at("footprint")),
              sampling};
    require(totals.firstUses.count <= totals.all.count && totals.firstUses.bytes <= totals.all.bytes
                && totals.footprint.count < 1ULL << 62U && totals.footprint.bytes < 1ULL << 62U,
            "the totals are out of range");
    findings.hasBytes = json.at("has_bytes");
    for (std::size_t octave = 0; octave < findings.reuseTimes.size(); ++octave)
        findings.reuseTimes[octave] = countFrom(json.at("reuse_times").at(octave));
    findings.lowerBound = curveFrom(json.at("lower_bound"), totals, Unit::Bytes);
    for (const Unit unit : {Unit::Items, Unit::Bytes}) {
        const Json& curves = json.at(wordOf(unit));
        findings.curves[unit].distances = curveFrom(curves.at("distances"), totals, unit);
        for (const auto& entry : curves.at("policies").items()) {
            if (const auto policy = savedPolicy(entry.key(), unknown))
                findings.curves[unit].byPolicy[policy->seeded(seed)] = curveFrom(entry.value(), totals, unit);
        }
    }
    return findings;
}

Json toJson(const View& view, const Focus& focus, Records window)
{
    Json policies = Json::array();
    for (const Policy& policy : view.policies)
        policies.push_back(policy.name());
    Json json{{"policies", policies},
              {"unit", wordOf(focus.unit)},
              {"metric", focus.metric == Metric::Bytes ? "bytes" : "requests"},
              {"capacities", Json::array({focus.capacities[0].amount, focus.capacities[1].amount})},
              {"window", window.count()},
              {"seed", view.seed}};
    if (view.targetHitRate)
        json["target_hit_rate"] = *view.targetHitRate;
    if (view.latencies)
        json["latency_seconds"] = Json::array({view.latencies->hit.count(), view.latencies->miss.count()});
    return json;
}

View viewFrom(const Json& json, std::set<std::string>& unknown)
{
    View view;
    view.policies.clear();
    for (const Json& name : json.at("policies")) {
        if (const auto policy = savedPolicy(name, unknown))
            view.policies.push_back(*policy);
    }
    // Every analysis has LRU's curve.
    if (view.policies.empty() && !unknown.empty())
        view.policies.push_back(lruPolicy());
    view.unit = unitFrom(json.at("unit"));
    view.metric = static_cast<Metric>(choiceFrom(json.at("metric"), "requests bytes"));
    for (std::size_t marker = 0; marker < view.capacities.size(); ++marker) {
        const std::uint64_t amount = countFrom(json.at("capacities").at(marker));
        require(amount > 0 && amount <= INT64_MAX, "a capacity is out of range");
        view.capacities[marker] = CapacitySpec::of({amount, view.unit});
    }
    view.window = Records(std::max<std::uint64_t>(1, countFrom(json.at("window"))));
    view.seed = countFrom(json.at("seed"));
    if (json.contains("target_hit_rate"))
        view.targetHitRate = json.at("target_hit_rate").get<double>();
    if (json.contains("latency_seconds")) {
        const auto seconds = [&](std::size_t at) {
            return std::chrono::duration<double>(json.at("latency_seconds").at(at).get<double>());
        };
        view.latencies = Latencies{seconds(0), seconds(1)};
    }
    return view;
}

Json toJson(WorkingSetSeries series)
{
    while (series.bins.size() > mostWorkingSetBins)
        series.mergePairs();
    Json bins = Json::array();
    for (const WorkingSetSeries::Bin& bin : series.bins)
        bins.push_back(Json::array({bin.low, bin.high}));
    return {{"window", series.window.count()},
            {"unit", wordOf(series.unit)},
            {"records", Json::array({series.records.first, series.records.last})},
            {"records_per_bin", series.recordsPerBin},
            {"bins", bins}};
}

RecordRange recordsFrom(const Json& json)
{
    const RecordRange records{countFrom(json.at(0)), countFrom(json.at(1))};
    require(records.first > 0 && records.last <= INT64_MAX && records.first <= records.last + 1,
            "a range of records is reversed");
    return records;
}

WorkingSetSeries workingSetFrom(const Json& json)
{
    WorkingSetSeries series{Records(countFrom(json.at("window"))),
                            unitFrom(json.at("unit")),
                            recordsFrom(json.at("records")),
                            countFrom(json.at("records_per_bin")),
                            {}};
    for (const Json& bin : json.at("bins"))
        series.bins.push_back({countFrom(bin.at(0)), countFrom(bin.at(1))});
    require(series.recordsPerBin > 0 && series.recordsPerBin <= INT64_MAX
                && series.bins.size() == (series.records.length() + series.recordsPerBin - 1) / series.recordsPerBin,
            "the working set's bins do not cover its records");
    return series;
}

Json toJson(const TimeIndex& times)
{
    Json marks = Json::array();
    const std::uint64_t stride = times.marks().empty() ? 0 : times.marks().back().record / mostTimeMarks;
    std::uint64_t next = 0;
    for (const TimeMark& mark : times.marks()) {
        if (mark.record >= next) {
            marks.push_back(Json::array({mark.record, mark.seconds}));
            next = mark.record + stride;
        }
    }
    return marks;
}

Results resultsFrom(const Json& json)
{
    Results results;
    results.stage = Results::Stage::Ready;
    results.info = traceInfoFrom(json.at("trace"));
    std::set<std::string> unknown;
    View view = viewFrom(json.at("view"), unknown);
    results.whole = findingsFrom(json.at("whole"), results.info.sampling(), view.seed, unknown);
    if (json.contains("selection")) {
        const Json& selection = json.at("selection");
        view.selection = results.selection = Selection{recordsFrom(selection.at("records")), selection.at("warm")};
        results.selected = findingsFrom(selection.at("findings"), results.info.sampling(), view.seed, unknown);
    }
    if (json.contains("processor")) {
        const ProcessorAnswers answers = processorAnswersFrom(json.at("processor"));
        view.processor = answers.misses->processor;
        answers.giveTo(results.answers, view.selection, answers.misses->processor);
    }
    results.savedView = view;
    results.unknownPolicies.assign(unknown.begin(), unknown.end());
    if (!unknown.empty())
        results.info.warnings.push_back(unknownPoliciesWarning(results));
    if (json.contains("working_set"))
        results.workingSet = std::make_shared<const WorkingSetSeries>(workingSetFrom(json.at("working_set")));
    auto times = std::make_shared<TimeIndex>();
    for (const Json& mark : json.at("time_marks"))
        times->add({countFrom(mark.at(0)), mark.at(1)});
    results.times = std::move(times);
    return results;
}

Json parseFile(const std::string& path)
{
    std::ifstream file(path, std::ios::binary);
    if (!file)
        throw InputError("cannot be opened: " + describeErrno(errno));
    std::error_code error;
    require(std::filesystem::file_size(path, error) <= largestFile, "is no file of the size of a saved analysis");
    // The library copies nested values recursively.
    const auto refuseDeepNesting = [](int depth, Json::parse_event_t, Json&) {
        require(depth < 16, "is not a CacheScope analysis");
        return true;
    };
    return Json::parse(file, refuseDeepNesting);
}

} // namespace

bool isSavedAnalysis(const std::string& path)
{
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored))
        return false;
    std::string head(64, '\0');
    std::ifstream(path, std::ios::binary).read(head.data(), static_cast<std::streamsize>(head.size()));
    return path.ends_with(savedAnalysisSuffix) || (head.starts_with('{') && contains(head, formatName));
}

std::string unknownPoliciesWarning(const Results& saved)
{
    return "policies that this CacheScope does not know are left out: " + joined(saved.unknownPolicies, ", ");
}

std::string savedAnalysisText(const Results& results, const View& view)
{
    if (!results.whole)
        throw UsageError("there is nothing to save yet");
    const Focus focus = Focus::of(results, view);
    std::vector<Capacity> exactAt(focus.capacities.begin(), focus.capacities.end());
    for (const CapacitySpec& spec : view.extraCapacities)
        exactAt.push_back(spec.resolve(results.info, focus.unit));

    Json json{{"format", formatName},
              {"version", currentVersion},
              {"trace", toJson(results.info)},
              {"view", toJson(view, focus, results.workingSet ? results.workingSet->window : focus.window)},
              {"whole", toJson(*results.whole, exactAt, view.seed)},
              {"time_marks", results.times ? toJson(*results.times) : Json::array()}};
    if (results.stage == Results::Stage::Loading)
        json["trace"]["partial"] = true;
    if (results.selection && results.selected && view.selection == results.selection) {
        const RecordRange records = results.selection->records;
        json["selection"] = {{"records", Json::array({records.first, records.last})},
                             {"warm", results.selection->startsWarm},
                             {"findings", toJson(*results.selected, exactAt, view.seed)}};
    }
    if (focus.processor) {
        const Scope scope = json.contains("selection") ? view.selection : Scope();
        if (const auto answers = ProcessorAnswers::in(results.answers, scope, *focus.processor); answers.misses)
            json["processor"] = toJson(answers);
    }
    if (results.workingSet)
        json["working_set"] = toJson(*results.workingSet);
    return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

Results readSavedAnalysis(const std::string& path)
{
    const auto refusal = [&](const std::string& why) {
        return InputError(fmt::format("{}: {}", printable(path), why));
    };
    Json json;
    try {
        json = parseFile(path);
    } catch (const Json::exception&) {
        throw refusal("is damaged or cut off, or is no saved analysis: it is not valid JSON");
    } catch (const InputError& error) {
        throw refusal(error.what());
    }
    if (!json.is_object() || json["format"] != formatName)
        throw refusal("is not a CacheScope analysis");
    if (json["version"].is_number() && json["version"] > currentVersion)
        throw refusal(fmt::format("was saved by a newer CacheScope, in format version {}; this one reads up to version "
                                  "{}, so please upgrade",
                                  json["version"].dump(), currentVersion));
    try {
        require(json["version"] == currentVersion, "its version is missing");
        return resultsFrom(json);
    } catch (const std::exception& error) {
        const std::string_view what = error.what();
        const std::size_t tagEnd = what.starts_with("[json") ? what.find("] ") + 2 : 0;
        throw refusal(fmt::format("is a damaged analysis: {}", printable(what.substr(tagEnd))));
    }
}

} // namespace cachescope
