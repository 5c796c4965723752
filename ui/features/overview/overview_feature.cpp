#include "ui/features/overview/overview_feature.h"

#include "engine/features/overview/overview_tables.h"
#include "engine/features/overview/overview_topics.h"
#include "ui/features/overview/curves_chart.h"
#include "ui/features/overview/histogram_chart.h"
#include "ui/tabs/chart_card.h"

namespace cachescope {
namespace {

std::string histogramCsv(const Scene& scene, const ChartOptions& options)
{
    const bool hasEqualBins = !options.isOn(switches::logDistance) && options.isChosen(switches::logDistance);
    return csv::histogram(scene, options.isOn(switches::showsReuseTime) ? ReuseMeasure::Time : ReuseMeasure::Distance,
                          hasEqualBins, options.zoom(axes::reuse));
}

QWidget* makeOverviewPage(Document& document)
{
    const auto card = [&](std::string_view name) { return new ChartCard(document, exhibitNamed(name)); };
    return makeSplitter(Qt::Vertical, {card("miss-rate-curve"),
                                       makeSplitter(Qt::Horizontal, {card("reuse-histogram"), card("working-set")})});
}

} // namespace

Feature overviewFeature()
{

    const Exhibit curves{
        .name = "miss-rate-curve",
        .title = "Miss-rate curves",
        .inclusion = Exhibit::Inclusion::ByDefault,
        .topics = {&curvesTopic},
        .showsOverviewRemarks = true,
        .chart = curvesChart,
        .card = {"Miss-rate curves",
                 axes::capacity,
                 {{"Whole range", "From the smallest cache, and from a miss rate of 0", &switches::showsWholeRange},
                  {"Log x", "Logarithmic capacity", &switches::logCapacity},
                  {"Log y", "Logarithmic miss rate", &switches::logMissRate}}},
        .footnote = overviewWarnings,
        .csv = [](auto& scene, auto& options) { return csv::missRateCurves(scene, options.zoom(axes::capacity)); },
    };
    const Exhibit histogram{
        .name = "reuse-histogram",
        .title = "Reuse histogram",
        .inclusion = Exhibit::Inclusion::ByDefault,
        .topics = {&histogramTopic},
        .chart = histogramChart,
        .card = {"Reuse histogram",
                 axes::reuse,
                 {{"Time", "Show reuse time rather than distance", &switches::showsReuseTime},
                  {"Log x", "Logarithmic reuse axis", &switches::logDistance},
                  {"Log y", "Logarithmic share of accesses", &switches::logAccesses}}},
        .csv = histogramCsv,
    };
    return {.exhibits = {curves, histogram},
            .tab = {"Overview",
                    "&Overview",
                    "Ctrl+1",
                    {"miss-rate-curve", "reuse-histogram", "working-set"},
                    makeOverviewPage}};
}

} // namespace cachescope
