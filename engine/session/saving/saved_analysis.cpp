#include "engine/session/saving/saved_analysis.h"

#include "engine/core/atomic_file.h"
#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/session/results/scene.h"
#include "engine/session/saving/bounded_json.h"
#include "engine/session/saving/findings_json.h"
#include "engine/session/saving/saving_rules.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <filesystem>
#include <fstream>
#include <set>

namespace cachescope {
namespace {

constexpr std::string_view formatName = "cachescope-analysis";
constexpr std::uint64_t firstVersion = 1;
/// A file gets the oldest version that can hold its playback, so that older releases read as much as they can.
constexpr std::uint64_t currentVersion = 2;

constexpr std::size_t mostTimeMarks = 1000;

Json toJson(const View& view, const ResolvedView& resolved, Records window)
{
    Json policies = Json::array();
    for (const Policy& policy : view.policies)
        policies.push_back(policy.name());
    Json json{{"policies", policies},
              {"unit", wordOf(resolved.unit)},
              {"metric", resolved.metric == Metric::Bytes ? "bytes" : "requests"},
              {"capacities", Json::array({resolved.capacities[0].amount, resolved.capacities[1].amount})},
              {"window", window.count()},
              {"seed", view.seed}};
    if (const auto* rules = resolved.playback.rules<SavingRules>())
        rules->saveSettings(json);
    if (view.targetHitRate)
        json["target_hit_rate"] = *view.targetHitRate;
    if (view.latencies)
        json["latency_seconds"] = Json::array({view.latencies->hit.count(), view.latencies->miss.count()});
    return json;
}

View viewFrom(const Json& json, SavedPolicies& policies)
{
    View view;
    view.policies.clear();
    for (const Json& name : json.at("policies")) {
        if (const auto policy = policies.find(name))
            view.policies.push_back(*policy);
    }
    // Every analysis has LRU's curve.
    if (view.policies.empty() && !policies.unknown.empty())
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

std::set<std::string> pluginPoliciesIn(const Results& results, const View& view)
{
    std::set<std::string> names;
    const auto add = [&](const Policy& policy) {
        if (policy.kind().family == PolicyFamily::Plugin)
            names.insert(policy.name());
    };
    std::for_each(view.policies.begin(), view.policies.end(), add);
    for (const std::optional<Findings>* findings : {&results.whole, &results.selected}) {
        for (const Unit unit : {Unit::Items, Unit::Bytes}) {
            if (*findings)
                std::ranges::for_each((*findings)->curves[unit].byPolicy, [&](const auto& entry) { add(entry.first); });
        }
    }
    return names;
}

/// The first release could not run these policies with capacities in bytes. Its analyses in bytes list them in the view
/// with no curve, and left them out of all that they showed. Those that can take bytes now must stay out too.
void dropPoliciesThatCouldNotTakeBytes(View& view, const Findings& whole)
{
    std::erase_if(view.policies, [&](const Policy& policy) {
        return view.unit == Unit::Bytes && whole.hasBytes && view.playback.isPlain()
               && isOneOf(policy.name(), "arc 2q lirs wtinylfu") && policy.kind().whyNoBytes.empty()
               && !whole.curves.bytes.byPolicy.contains(policy.seeded(view.seed));
    });
}

Results resultsFrom(const Json& json)
{
    Results results;
    results.stage = Results::Stage::Ready;
    results.info = traceInfoFrom(json.at("trace"));
    SavedPolicies policies{json.value("plugin_policies", std::set<std::string>())};
    View view = viewFrom(json.at("view"), policies);

    if (const auto* rules = results.info.playback().rules<SavingRules>())
        view.playback = rules->loadSettings(json.at("view"));
    results.whole = findingsFrom(json.at("whole"), results.info.sampling(), view, policies);
    dropPoliciesThatCouldNotTakeBytes(view, *results.whole);
    if (json.contains("selection")) {
        const Json& selection = json.at("selection");
        view.selection = results.selection = Selection{recordsFrom(selection.at("records")), selection.at("warm")};
        results.selected = findingsFrom(selection.at("findings"), results.info.sampling(), view, policies);
    }
    results.savedView = view;
    for (const Topic* topic : savedTopics()) {
        if (topic->saved.member && json.contains(topic->saved.member))
            topic->saved.load(json.at(topic->saved.member), results);
    }
    results.unknownPolicies.assign(policies.unknown.begin(), policies.unknown.end());
    if (!policies.unknown.empty())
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
    require(std::filesystem::file_size(path, error) <= largestSavedAnalysis.count(),
            "is no file of the size of a saved analysis");
    return parseBoundedJson(file);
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

std::string savedAnalysisText(const Results& results, const View& view, Bytes largest)
{
    if (!results.whole || results.info.counts.census != Census::Exact)
        throw UsageError("there is nothing to save yet");
    const ResolvedView resolved = ResolvedView::of(results, view);
    std::vector<Capacity> exactAt(resolved.capacities.begin(), resolved.capacities.end());
    for (const CapacitySpec& spec : view.extraCapacities)
        exactAt.push_back(spec.resolve(results.info, resolved.unit));

    const auto* rules = resolved.playback.rules<SavingRules>();
    Json json{{"format", formatName},
              {"version", rules ? rules->formatVersion() : firstVersion},
              {"trace", toJson(results.info)},
              {"view", toJson(view, resolved, results.workingSet ? results.workingSet->window : resolved.window)},
              {"whole", toJson(*results.whole, exactAt, resolved)},
              {"time_marks", results.times ? toJson(*results.times) : Json::array()}};
    if (results.stage == Results::Stage::Loading)
        json["trace"]["partial"] = true;
    if (results.selection && results.selected && view.selection == results.selection) {
        const RecordRange records = results.selection->records;
        json["selection"] = {{"records", Json::array({records.first, records.last})},
                             {"warm", results.selection->startsWarm},
                             {"findings", toJson(*results.selected, exactAt, resolved)}};
    }
    View savedView = view;
    savedView.selection = json.contains("selection") ? view.selection : Scope();
    const Subject subject(shared(results), savedView);
    // An object that grows copies its members, and a topic's may be large. Two more members follow those of the topics.
    json.get_ref<Json::object_t&>().reserve(json.size() + savedTopics().size() + 2);
    for (const Topic* topic : savedTopics()) {
        if (Json member = topic->saved.save ? topic->saved.save(subject) : Json(); !member.is_null())
            json[topic->saved.member] = std::move(member);
    }
    if (const std::set<std::string> names = pluginPoliciesIn(results, view); !names.empty())
        json["plugin_policies"] = names;
    if (results.workingSet)
        json["working_set"] = toJson(*results.workingSet);
    std::string text = json.dump(-1, ' ', false, Json::error_handler_t::replace);
    text += '\n';
    if (text.size() > largest.count())
        throw WriteError(fmt::format("the analysis would take {}, and none over {} can be opened again; save it with "
                                     "fewer policies or a selection of the records",
                                     shortBytes(Bytes(text.size())), shortBytes(largest)));
    return text;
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
        const Json& version = json["version"];
        require(version.is_number_unsigned() && version >= firstVersion, "its version is missing");
        return resultsFrom(json);
    } catch (const std::exception& error) {
        const std::string_view what = error.what();
        const std::size_t tagEnd = what.starts_with("[json") ? what.find("] ") + 2 : 0;
        throw refusal(fmt::format("is a damaged analysis: {}", printable(what.substr(tagEnd))));
    }
}

} // namespace cachescope
