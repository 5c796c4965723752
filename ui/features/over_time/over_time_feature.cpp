#include "ui/features/over_time/over_time_feature.h"

#include "engine/features/over_time/heat_map.h"
#include "engine/features/over_time/hit_timeline.h"
#include "engine/features/overview/overview_tables.h"
#include "engine/features/overview/overview_topics.h"
#include "ui/features/over_time/time_charts.h"
#include "ui/features/over_time/window_controls.h"

namespace cachescope {

Feature overTimeFeature()
{

    const Exhibit workingSet{
        .name = "working-set",
        .title = "Working set over time",
        .inclusion = Exhibit::Inclusion::ByDefault,
        .topics = {&workingSetTopic},
        .chart = workingSetChart,
        .card = {"Working set",
                 axes::time,
                 {{"Log y", "Logarithmic working set", &switches::logWorkingSet}},
                 makeWidget<WindowControls>},
        .csv = [](auto& scene, auto& options) { return csv::workingSet(scene, options.zoom(axes::time)); },
    };
    const Exhibit hitRate{
        .name = "hit-rate-over-time",
        .title = "Hit rate over time",
        .topics = {&hitTimelineTopic},
        .chart = hitRateChart,
        .card = {"Hit rate over time",
                 axes::time,
                 {{"Log misses", "Show the miss rate, on a logarithmic axis", &switches::logTimeline}}},
        .csv = [](auto& scene, auto& options) { return hitTimelineCsv(scene, options.zoom(axes::time)); },
    };
    const Exhibit heatMap{
        .name = "heat-map",
        .title = "Reuse distance over time",
        .topics = {&heatMapTopic},
        .chart = heatMapChart,
        .card = {"Heat map", axes::time, {{"Log colour", "Logarithmic colour scale", &switches::logHeat}}},
        .csv = [](auto& scene, auto& options) { return heatMapCsv(scene, options.zoom(axes::time)); },
    };
    return {.exhibits = {workingSet, hitRate, heatMap},
            .tab = {"Over time", "Over &Time", "Ctrl+2", {"working-set", "hit-rate-over-time", "heat-map"}}};
}

} // namespace cachescope
