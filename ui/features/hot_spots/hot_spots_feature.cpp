#include "ui/features/hot_spots/hot_spots_feature.h"

#include "ui/features/hot_spots/hot_spots_page.h"

namespace cachescope {
namespace {

void chooseHottestKey(const Subject& subject, View& view)
{
    if (const auto spots = hotSpotsIn(subject); spots && !spots->keys.empty())
        view.companionsOf = spots->keys.front().id;
}

} // namespace

Feature hotSpotsFeature()
{

    const Exhibit keys{
        .name = "hot-spots",
        .title = "Hot spots",
        .topics = {&hotSpotsTopic},
        .csv = [](auto& scene, auto&) { return hotSpotsCsv(scene); },
    };
    const Exhibit groups{
        .name = "hot-groups",
        .title = "Hot spots by group",
        .topics = {&hotSpotsTopic},
        .csv = [](auto& scene, auto&) { return hotGroupsCsv(scene); },
    };
    const Exhibit companions{
        .name = "used-together",
        .title = "Keys used together",
        .topics = {&companionsTopic},
        .csv = [](auto& scene, auto&) { return companionsCsv(scene); },
        .whatToDoFirst = [](const Scene& scene) -> std::string {
            return scene.view().companionsOf ? "" : "First select a key under Hot spots.";
        },
        .chooseForUser = chooseHottestKey,
    };
    return {.exhibits = {keys, groups, companions},
            .tab = {"Hot spots",
                    "&Hot Spots",
                    "Ctrl+3",
                    {"hot-spots", "hot-groups", "used-together"},
                    makeWidget<HotSpotsPage>}};
}

} // namespace cachescope
