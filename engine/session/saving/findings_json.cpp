#include "engine/session/saving/findings_json.h"

#include "engine/core/text.h"

#include <nlohmann/json.hpp>

namespace cachescope {
namespace {

constexpr std::size_t mostWorkingSetBins = 2048;
constexpr unsigned savedStepsPerOctave = 16;

std::vector<std::string> causeNamesOf(const Playback& playback)
{
    const std::string_view names = playback.kind().missCauses;
    return names.empty() ? std::vector<std::string>() : splitAt(names, ' ');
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

MissCurve curveFrom(const Json& json, const Totals& totals, Unit unit, bool reachesFloor = true)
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
    if (!json.empty() && (reachesFloor || curve.points().back().misses == totals.firstUses))
        curve.setFloor({std::max(totals.footprintIn(unit), curve.points().back().capacity), totals.firstUses});
    return curve;
}

void requireInRange(const Totals& totals)
{
    require(totals.firstUses.count <= totals.all.count && totals.firstUses.bytes <= totals.all.bytes
                && totals.footprint.count < 1ULL << 62U && totals.footprint.bytes < 1ULL << 62U,
            "the totals are out of range");
}

Json unlimitedToJson(const UnlimitedMemory& unlimited, const std::vector<std::string>& causeNames)
{
    Json json{{"peak", cachescope::toJson(unlimited.totals.footprint)},
              {"misses", cachescope::toJson(unlimited.totals.firstUses)}};
    for (std::size_t cause = 0; cause < causeNames.size(); ++cause)
        json[causeNames[cause]] = cachescope::toJson(unlimited.causes.at(cause));
    for (const Unit unit : {Unit::Items, Unit::Bytes}) {
        if (!unlimited.live[unit].bins.empty())
            json["live"][wordOf(unit)] = cachescope::toJson(unlimited.live[unit]);
    }
    return json;
}

UnlimitedMemory unlimitedFrom(const Json& json, const Totals& accesses, const std::vector<std::string>& causeNames)
{
    UnlimitedMemory unlimited{
        {accesses.all, tallyFrom(json.at("misses")), tallyFrom(json.at("peak")), accesses.sampling}, {}, {}};
    requireInRange(unlimited.totals);
    for (const std::string& name : causeNames)
        unlimited.causes.push_back(tallyFrom(json.at(name)));
    for (const Unit unit : {Unit::Items, Unit::Bytes}) {
        if (json.contains("live"))
            unlimited.live[unit] = workingSetFrom(json.at("live").at(wordOf(unit)));
    }
    return unlimited;
}

std::vector<MissCurve> causesFrom(const Json& json, const Findings& findings, Unit unit, bool reachesFloor)
{
    std::vector<MissCurve> curves;
    for (const std::string& name : causeNamesOf(findings.playback)) {
        Totals totals = findings.unlimited->totals;
        totals.firstUses = findings.unlimited->causes[curves.size()];
        curves.push_back(curveFrom(json.at(name), totals, unit, reachesFloor));
    }
    return curves;
}

} // namespace

Json toJson(Tally tally)
{
    return Json::array({tally.count, tally.bytes});
}

Tally tallyFrom(const Json& json, std::size_t at)
{
    return {countFrom(json.at(at)), countFrom(json.at(at + 1))};
}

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

Json toJson(const Findings& findings, std::span<const Capacity> exactAt, const ResolvedView& resolved)
{
    const std::vector<std::string> causeNames = causeNamesOf(findings.playback);
    Json json{{"accesses", toJson(findings.totals.all)},
              {"first_uses", toJson(findings.totals.firstUses)},
              {"footprint", toJson(findings.totals.footprint)},
              {"has_bytes", findings.hasBytes},
              {"reuse_times", findings.reuseTimes},
              {"lower_bound", toJson(findings.lowerBound, exactAt, Unit::Bytes)}};
    for (const Unit unit : {Unit::Items, Unit::Bytes}) {
        // A policy that was only ranked or swept has a point or two, which would pass for a curve.
        const auto isKept = [&](const Policy& policy) {
            const MissCurve& curve = findings.curve(policy, unit);
            const bool isBegun =
                curve.hasLookup()
                || (!curve.points().empty() && curve.points().front().capacity <= findings.totals.lowestCapacity(unit));
            const bool isShown =
                std::find(resolved.policies.begin(), resolved.policies.end(), policy) != resolved.policies.end();
            return policy == resolved.asSimulated(policy) && (isBegun || isShown || policy == beladyPolicy());
        };
        Json policies = Json::object();
        for (const auto& [policy, curve] : findings.curves[unit].byPolicy) {
            if (isKept(policy))
                policies[policy.name()] = toJson(curve, exactAt, unit);
        }
        json[wordOf(unit)] = {{"distances", toJson(findings.curves[unit].distances, exactAt, unit)},
                              {"policies", policies}};
        for (const auto& [policy, curves] : findings.curves[unit].byCause) {
            for (std::size_t cause = 0; cause < curves.size() && isKept(policy); ++cause)
                json[wordOf(unit)]["causes"][policy.name()][causeNames.at(cause)] =
                    toJson(curves[cause], exactAt, unit);
        }
    }
    if (findings.unlimited && findings.playback == resolved.playback.canonical())
        json["unlimited"] = unlimitedToJson(*findings.unlimited, causeNames);
    return json;
}

std::optional<Policy> SavedPolicies::find(const std::string& name)
{
    auto policy = findPolicy(name);
    if (!policy && ofPlugins.contains(name))
        return absentPolicy(printable(name));
    if (!policy)
        unknown.insert(printable(name));
    return policy;
}

Findings findingsFrom(const Json& json, Sampling sampling, const View& view, SavedPolicies& policies)
{

    Findings findings;
    Totals& totals = findings.totals;
    totals = {tallyFrom(json.at("accesses")), tallyFrom(json.at("first_uses")), tallyFrom(json.at("footprint")),
              sampling};
    requireInRange(totals);
    findings.playback = view.playback.canonical();
    if (!view.playback.kind().hasOnePassCurves && json.contains("unlimited"))
        findings.unlimited = shared(unlimitedFrom(json.at("unlimited"), totals, causeNamesOf(view.playback)));
    const Totals& withFloor = findings.unlimited ? findings.unlimited->totals : totals;
    findings.hasBytes = json.at("has_bytes");
    for (std::size_t octave = 0; octave < findings.reuseTimes.size(); ++octave)
        findings.reuseTimes[octave] = countFrom(json.at("reuse_times").at(octave));
    findings.lowerBound = curveFrom(json.at("lower_bound"), totals, Unit::Bytes);
    for (const Unit unit : {Unit::Items, Unit::Bytes}) {
        const Json& curves = json.at(wordOf(unit));
        findings.curves[unit].distances = curveFrom(curves.at("distances"), totals, unit);
        for (const auto& entry : curves.at("policies").items()) {
            const auto named = policies.find(entry.key());
            if (!named)
                continue;
            const Policy policy = named->seeded(view.seed).under(view.playback);
            const bool reachesFloor = policy.kind().make && policy.reachesFloor();
            findings.curves[unit].byPolicy[policy] = curveFrom(entry.value(), withFloor, unit, reachesFloor);
            if (findings.unlimited)
                findings.curves[unit].byCause[policy] =
                    causesFrom(curves.at("causes").at(entry.key()), findings, unit, reachesFloor);
        }
    }
    return findings;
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

} // namespace cachescope
