#include "ui/export/exhibits.h"

#include "engine/core/named_rows.h"
#include "engine/features/hot_spots/companions.h"
#include "engine/features/over_time/heat_map.h"
#include "engine/features/over_time/hit_timeline.h"
#include "engine/features/policy_panel/policy_csv.h"
#include "engine/features/ranking/ranking.h"
#include "engine/features/steps/steps.h"
#include "engine/features/stores/store_rules.h"
#include "engine/features/stores/store_tables.h"
#include "engine/session/messages/saved_limits.h"

namespace cachescope {
namespace {

bool hasDistances(const Subject& subject)
{
    return subject.findings() && subject.findings()->curves[subject.resolved().unit].distances.floor();
}

bool hasWorkingSet(const Subject& subject)
{
    return subject.results().workingSet && subject.results().workingSet->unit == subject.resolved().unit;
}

/// A part of the policies is enough; whatSavedLacks() tells of the rest.
bool hasAnyCurve(const Subject& subject)
{
    const std::vector<Policy>& policies = subject.resolved().policies;
    return policies.empty() || std::any_of(policies.begin(), policies.end(), [&](const Policy& one) {
               return hasCurve(subject.resolved(), one);
           });
}

bool awaitsProcessor(const Subject& subject)
{
    const std::optional<Processor>& processor = subject.resolved().processor;
    return processor && subject.results().isBusy()
           && !subject.results().answers.to(MissProfileOf{subject.view().selection, *processor});
}

std::string whyNoStore(const Scene& scene)
{
    return isStore(scene.info()) ? "" : "this is only for a trace that is read as a key-value store";
}

std::string whyNoTtls(const Scene& scene)
{
    return isStore(scene.info()) && ttlStopsFor(scene.info()).empty() ? "this trace has no usable times"
                                                                      : whyNoStore(scene);
}

std::vector<Exhibit> processorExhibits()
{
    using Options = ChartOptions;
    std::vector<Exhibit> exhibits{
        {.name = "processor",
         .title = "Processor: levels and advice",
         .kind = Exhibit::Kind::Processor,
         .tab = "Processor",
         .topic = &processorTopic,
         .csv = [](auto& scene, auto&) { return levelsCsv(scene); }},
        {.name = "processor-misses",
         .title = "Processor: ranked misses",
         .kind = Exhibit::Kind::Table,
         .topic = &processorTopic,
         .csv = [](auto& scene, auto& options) { return culpritsCsv(scene, options.processor); },
         .callgrind = callgrindOf},
        {.name = "processor-ways",
         .title = "Processor: size and ways",
         .topic = &processorTopic,
         .csv = [](auto& scene, auto&) { return geometriesCsv(scene); },
         .chart = waysChart,
         .cardName = "Size and ways",
         .zoom = &Options::waysZoom,
         .switches = {{"Log y", "Logarithmic miss rate by size", &Options::logWaysMissRate}}},
        {.name = "processor-reuse",
         .title = "Processor: reuse of the selected row",
         .topic = &processorTopic,
         .csv = [](auto& scene, auto& options) { return culpritReuseCsv(scene, options.processor); },
         .chart = ownReuseChart,
         .cardName = "Reuse of the selected row",
         .zoom = &Options::ownReuseZoom,
         .switches = {{"Log y", "Logarithmic share of references", &Options::logOwnReuses}}},
    };
    for (Exhibit& exhibit : exhibits)
        exhibit.whyNot = [](const Scene& scene) { return hasProcessor(scene) ? "" : whyNoProcessorFindings(scene); };
    return exhibits;
}

std::vector<Exhibit> storeExhibits()
{
    return {
        {.name = "miss-causes",
         .title = "Store: why it misses",
         .tab = "Store",
         .csv = [](auto& scene, auto& options) { return csv::missCauses(scene, options.capacityZoom); },
         .chart = missCausesChart,
         .cardName = "Why it misses",
         .zoom = &ChartOptions::capacityZoom,
         .switches = {{"Whole range", "From the smallest store", &ChartOptions::showsWholeRange},
                      {"Log x", "Logarithmic capacity of the store", &ChartOptions::logCapacity}},
         .whyNot = whyNoStore},
        {.name = "hit-rate-by-ttl",
         .title = "Store: hit rate by TTL",
         .tab = "Store",
         .topic = &ttlTopic,
         .csv = [](auto& scene, auto&) { return csv::ttlCurves(scene); },
         .chart = ttlChart,
         .cardName = "Hit rate by TTL",
         .zoom = &ChartOptions::ttlZoom,
         .whyNot = whyNoTtls},
        {.name = "live-data",
         .title = "Store: live data",
         .kind = Exhibit::Kind::Table,
         .csv = [](auto& scene, auto& options) { return csv::liveData(scene, options.timeZoom); },
         .whyNot = whyNoStore},
    };
}

std::string stepsCsv(const Scene& scene, const ChartOptions& options)
{
    const std::optional<Policy> policy = ChartContext{scene, options, Theme::light()}.chosenPolicy();
    const auto steps = policy ? stepsIn(scene.first(), *policy) : nullptr;
    if (!steps || steps->steps.empty())
        throw UsageError(steps ? tooManyFrames() : "no policy is shown");
    return csv::table(steps->columns(), [&](TableWriter& writer) { steps->addRows(writer); });
}

std::vector<Exhibit> occasionalExhibits()
{
    return {
        {.name = "ranking",
         .title = "Ranking of all policies",
         .kind = Exhibit::Kind::Table,
         .tab = "Ranking",
         .topic = &rankingTopic,
         .csv = [](auto& scene, auto&) { return rankingCsv(scene); },
         .whyNot = [](const Scene& scene) -> std::string {
             return scene.view().ranksAll ? "" : "the policies have not been ranked";
         }},
        {.name = "steps",
         .title = "Steps",
         .kind = Exhibit::Kind::Steps,
         .tab = "Steps",
         .topic = &stepsTopic,
         .csv = stepsCsv,
         .whyNot = [](const Scene& scene) { return whyNoSteps(scene); }},
    };
}

std::vector<Exhibit> commonExhibits()
{
    using enum Exhibit::Kind;
    using Options = ChartOptions;
    return {
        {.name = "dashboard", .title = "Dashboard", .kind = Dashboard},
        {.name = "miss-rate-curve",
         .title = "Miss-rate curves",
         .tab = "Overview",
         .csv = [](auto& scene, auto& options) { return csv::missRateCurves(scene, options.capacityZoom); },
         .chart = curvesChart,
         .cardName = "Miss-rate curves",
         .zoom = &Options::capacityZoom,
         .switches = {{"Whole range", "From the smallest cache, and from a miss rate of 0", &Options::showsWholeRange},
                      {"Log x", "Logarithmic capacity", &Options::logCapacity},
                      {"Log y", "Logarithmic miss rate", &Options::logMissRate}}},
        {.name = "reuse-histogram",
         .title = "Reuse histogram",
         .tab = "Overview",
         .isInSaved = hasDistances,
         .csv =
             [](auto& scene, auto& options) {
                 return csv::histogram(scene, options.measure(),
                                       !options.logDistance && options.isChosen(&Options::logDistance),
                                       options.histogramZoom);
             },
         .chart = histogramChart,
         .cardName = "Reuse histogram",
         .zoom = &Options::histogramZoom,
         .switches = {{"Time", "Show reuse time rather than distance", &Options::showsReuseTime},
                      {"Log x", "Logarithmic reuse axis", &Options::logDistance},
                      {"Log y", "Logarithmic share of accesses", &Options::logAccesses}}},
        {.name = "working-set",
         .title = "Working set over time",
         .tab = "Over time",
         .isInSaved = hasWorkingSet,
         .csv = [](auto& scene, auto& options) { return csv::workingSet(scene, options.timeZoom); },
         .chart = workingSetChart,
         .cardName = "Working set",
         .switches = {{"Log y", "Logarithmic working set", &Options::logWorkingSet}}},
        {.name = "hit-rate-over-time",
         .title = "Hit rate over time",
         .tab = "Over time",
         .topic = &hitTimelineTopic,
         .csv = [](auto& scene, auto& options) { return hitTimelineCsv(scene, options.timeZoom); },
         .chart = hitRateChart,
         .cardName = "Hit rate over time",
         .switches = {{"Log misses", "Show the miss rate, on a logarithmic axis", &Options::logTimeline}}},
        {.name = "heat-map",
         .title = "Reuse distance over time",
         .tab = "Over time",
         .topic = &heatMapTopic,
         .csv = [](auto& scene, auto& options) { return heatMapCsv(scene, options.timeZoom); },
         .chart = heatMapChart,
         .cardName = "Heat map",
         .switches = {{"Log colour", "Logarithmic colour scale", &Options::logHeat}}},
        {.name = "report", .title = "One-page report", .kind = Report},
        {.name = "policies",
         .title = "Policy table",
         .kind = Table,
         .csv = [](auto& scene, auto&) { return csv::policies(scene); }},
        {.name = "hot-spots",
         .title = "Hot spots",
         .kind = Table,
         .tab = "Hot spots",
         .topic = &hotSpotsTopic,
         .csv = [](auto& scene, auto&) { return hotSpotsCsv(scene); }},
        {.name = "hot-groups",
         .title = "Hot spots by group",
         .kind = Table,
         .tab = "Hot spots",
         .topic = &hotSpotsTopic,
         .csv = [](auto& scene, auto&) { return hotGroupsCsv(scene); }},
        {.name = "used-together",
         .title = "Keys used together",
         .kind = Table,
         .tab = "Hot spots",
         .topic = &companionsTopic,
         .csv = [](auto& scene, auto&) { return companionsCsv(scene); }},
    };
}

} // namespace

QString suffixOf(ExportFormat format)
{
    return std::to_array({"png", "svg", "pdf", "csv", "callgrind"}).at(static_cast<std::size_t>(format));
}

bool Exhibit::supports(ExportFormat format) const
{
    if (isText(format))
        return format == ExportFormat::Csv ? csv != nullptr : callgrind != nullptr;
    return kind == Kind::Report ? format == ExportFormat::Pdf : kind != Kind::Table;
}

bool Exhibit::isAvailable(const Scene& scene) const
{
    if (!appliesTo(scene))
        return false;
    if (topic)
        return scene.covers(*topic) && (topic != &processorTopic || ProcessorFindings::of(scene));
    return std::all_of(scene.subjects().begin(), scene.subjects().end(), [this](const Subject& subject) {
        if (subject.results().isSaved())
            return (isInSaved ? isInSaved : hasAnyCurve)(subject);
        return hasDistances(subject) && hasWorkingSet(subject) && subject.resolved().totalsWithFloor()
               && (kind != Kind::Report || !awaitsProcessor(subject));
    });
}

std::span<const Exhibit> allExhibits()
{
    static const std::vector<Exhibit> exhibits = [] {
        std::vector<Exhibit> all;
        for (const std::vector<Exhibit>& group :
             {commonExhibits(), processorExhibits(), storeExhibits(), occasionalExhibits()})
            all.insert(all.end(), group.begin(), group.end());
        return all;
    }();
    return exhibits;
}

const Exhibit& exhibitNamed(std::string_view name)
{
    return rowNamed(allExhibits(), name, "view");
}

} // namespace cachescope
