#include "ui/export/exhibits.h"

#include "engine/core/named_rows.h"
#include "engine/report/saved_limits.h"

namespace cachescope {
namespace {

using Kind = Exhibit::Kind;

constexpr auto exhibits = std::to_array<Exhibit>({
    {"dashboard", "Dashboard", Kind::Dashboard},
    {"miss-rate-curve", "Miss-rate curves", Kind::Chart, ChartId::Curves},
    {"reuse-histogram", "Reuse histogram", Kind::Chart, ChartId::Histogram},
    {"working-set", "Working set over time", Kind::Chart, ChartId::WorkingSet},
    {"hit-rate-over-time", "Hit rate over time", Kind::Chart, ChartId::HitRate},
    {"heat-map", "Reuse distance over time", Kind::Chart, ChartId::HeatMap},
    {"report", "One-page report", Kind::Report},
    {"policies", "Policy table", Kind::Policies},
    {"hot-spots", "Hot spots", Kind::HotSpots},
    {"used-together", "Keys used together", Kind::Companions},
});

bool hasTimelines(const Scene& scene, const Results& results)
{
    const std::vector<Policy>& policies = scene.policies();
    return std::all_of(policies.begin(), policies.end(), [&](const Policy& policy) {
        const auto found = results.hitTimelines.find(policy);
        return found != results.hitTimelines.end() && found->second->capacity == scene.focus().capacities[0];
    });
}

/// A part of the policies is enough; whatSavedLacks() tells of the rest.
bool isInSaved(const Exhibit& exhibit, const Scene& scene, const Subject& saved)
{
    const Focus& focus = saved.focus();
    const auto& workingSet = saved.results().workingSet;
    if (exhibit.chart == ChartId::WorkingSet)
        return workingSet && workingSet->unit == focus.unit;
    if (exhibit.chart == ChartId::Histogram)
        return focus.findings && focus.findings->curves[focus.unit].distances.floor();
    const std::vector<Policy>& policies = scene.policies();
    return policies.empty()
           || std::any_of(policies.begin(), policies.end(), [&](const Policy& one) { return hasCurve(focus, one); });
}

} // namespace

QString suffixOf(ExportFormat format)
{
    return std::to_array({"png", "svg", "pdf", "csv"}).at(static_cast<std::size_t>(format));
}

bool Exhibit::supports(ExportFormat format) const
{
    if (kind == Kind::Report)
        return format == ExportFormat::Pdf;
    return kind == Kind::Chart || (kind == Kind::Dashboard) == (format != ExportFormat::Csv);
}

void Exhibit::addNeeds(View& view) const
{
    view.wantsHitTimelines = view.wantsHitTimelines || chart == ChartId::HitRate;
    view.wantsHeatMap = view.wantsHeatMap || chart == ChartId::HeatMap;
    view.wantsHotSpots = view.wantsHotSpots || kind == Kind::HotSpots || kind == Kind::Companions;
}

bool Exhibit::isAvailable(const Scene& scene) const
{
    const Results& results = scene.first().results();
    if (kind == Kind::HotSpots)
        return results.hotSpots && results.hotSpots->capacity == scene.focus().capacities[0];
    if (kind == Kind::Companions)
        return results.companions && results.companions->key == scene.view().companionsOf;
    if (chart == ChartId::HeatMap)
        return results.heatMap != nullptr;
    const std::vector<Subject>& subjects = scene.subjects();
    return std::all_of(subjects.begin(), subjects.end(), [&](const Subject& subject) {
        if (chart == ChartId::HitRate)
            return hasTimelines(scene, subject.results());
        const auto& workingSet = subject.results().workingSet;
        if (subject.results().isSaved())
            return isInSaved(*this, scene, subject);
        return subject.findings() && subject.findings()->curves[scene.focus().unit].distances.floor() && workingSet
               && workingSet->unit == scene.focus().unit;
    });
}

std::span<const Exhibit> allExhibits()
{
    return exhibits;
}

const Exhibit& exhibitNamed(std::string_view name)
{
    return rowNamed(exhibits, name, "view");
}

std::string csvFile(const Exhibit& exhibit, const Scene& scene, const ChartOptions& options)
{
    if (exhibit.kind == Kind::Policies)
        return csv::policies(scene);
    if (exhibit.kind != Kind::Chart)
        return exhibit.kind == Kind::HotSpots ? csv::hotSpots(scene) : csv::companions(scene);
    const Zoom zoom = options.*ChartOptions::zoomOf(exhibit.chart);
    switch (exhibit.chart) {
    case ChartId::Histogram:
        return csv::histogram(scene, options.measure(), !options.logDistance, zoom);
    case ChartId::Curves:
        return csv::missRateCurves(scene, zoom);
    case ChartId::WorkingSet:
        return csv::workingSet(scene, zoom);
    case ChartId::HitRate:
        return csv::hitRateOverTime(scene, zoom);
    case ChartId::HeatMap:
        break;
    }
    return csv::heatMap(scene, zoom);
}

} // namespace cachescope
