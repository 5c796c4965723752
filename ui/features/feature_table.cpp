// The one list of the features, which the rest of the window knows only through Feature and Exhibit.

#include "ui/features/hot_spots/hot_spots_feature.h"
#include "ui/features/over_time/over_time_feature.h"
#include "ui/features/overview/overview_feature.h"
#include "ui/features/programs/programs_feature.h"
#include "ui/features/ranking/ranking_feature.h"
#include "ui/features/report/report_feature.h"
#include "ui/features/steps/steps_feature.h"
#include "ui/features/stores/stores_feature.h"

namespace cachescope {

std::span<const Feature> allFeatures()
{
    static const std::vector<Feature> features{overviewFeature(), overTimeFeature(), reportFeature(),
                                               hotSpotsFeature(), programsFeature(), storesFeature(),
                                               rankingFeature(),  stepsFeature()};
    return features;
}

std::span<const Exhibit> allExhibits()
{
    static const std::vector<Exhibit> exhibits = [] {
        // The dashboard comes first, as the export that is offered first.
        std::vector<Exhibit> all;
        for (const Feature& feature : allFeatures())
            all.insert(all.end(), feature.exhibits.begin(), feature.exhibits.end());
        std::stable_partition(all.begin(), all.end(),
                              [](const Exhibit& exhibit) { return exhibit.name == "dashboard"; });
        for (Exhibit& exhibit : all) {
            for (const Feature& feature : allFeatures()) {
                if (exhibit.showsOverviewRemarks && feature.remark.topic)
                    exhibit.extraTopics.push_back(feature.remark.topic);
                if (exhibit.name == "report" && feature.remark.reportTopic)
                    exhibit.extraTopics.push_back(feature.remark.reportTopic);
            }
        }
        return all;
    }();
    return exhibits;
}

} // namespace cachescope
