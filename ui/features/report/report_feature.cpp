#include "ui/features/report/report_feature.h"

#include "engine/features/overview/overview_topics.h"
#include "engine/features/policy_panel/policy_csv.h"
#include "ui/features/report/overview_pages.h"

namespace cachescope {

Feature reportFeature()
{

    const Exhibit dashboard{
        .name = "dashboard",
        .title = "Dashboard",
        .inclusion = Exhibit::Inclusion::ByDefault,
        .topics = {&figuresTopic, &curvesTopic},
        .extraTopics = {&histogramTopic, &workingSetTopic},
        .showsOverviewRemarks = true,
        .page = paintDashboard,
        .sheet = Exhibit::Sheet::Wide,
    };
    Exhibit report = dashboard;
    report.name = "report";
    report.title = "One-page report";
    report.page = paintReport;
    report.sheet = Exhibit::Sheet::A4;
    const Exhibit policies{
        .name = "policies",
        .title = "Policy table",
        .inclusion = Exhibit::Inclusion::ByDefault,
        .topics = {&figuresTopic},
        .csv = [](auto& scene, auto&) { return csv::policies(scene); },
    };
    return {.exhibits = {dashboard, report, policies}};
}

} // namespace cachescope
