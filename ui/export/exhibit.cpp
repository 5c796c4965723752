#include "ui/export/exhibit.h"

#include "engine/core/named_rows.h"

namespace cachescope {

QString suffixOf(ExportFormat format)
{
    return std::to_array({"png", "svg", "pdf", "csv", "callgrind"}).at(static_cast<std::size_t>(format));
}

bool Exhibit::supports(ExportFormat format) const
{
    if (isText(format))
        return format == ExportFormat::Csv ? csv != nullptr : callgrind != nullptr;
    return (chart || page) && (sheet != Sheet::A4 || format == ExportFormat::Pdf);
}

Topics Exhibit::topicsFor(ExportFormat format) const
{
    Topics all = topics;
    if (!isText(format))
        all.insert(all.end(), extraTopics.begin(), extraTopics.end());
    if (format == ExportFormat::Callgrind && callgrindTopic)
        all.push_back(callgrindTopic);
    return all;
}

bool Exhibit::appliesTo(const Scene& scene) const
{
    return std::ranges::all_of(topics, [&](const Topic* topic) { return topic->appliesTo(scene); });
}

const Topic* Exhibit::missingTopic(const Scene& scene) const
{
    for (const Topic* topic : topics) {
        const bool hasFailed = scene.failureOf(*topic) != nullptr;
        if (!topic->appliesTo(scene) || hasFailed || !scene.covers(*topic)
            || (topic->whyMissing && !topic->whyMissing(scene).empty()))
            return topic;
    }
    return nullptr;
}

std::vector<const ChartSwitch*> allSwitches()
{
    std::vector<const ChartSwitch*> found{&switches::showsClockTime};
    for (const Exhibit& exhibit : allExhibits()) {
        for (const SwitchButton& button : exhibit.card.buttons) {
            if (std::ranges::find(found, button.chartSwitch) == found.end())
                found.push_back(button.chartSwitch);
        }
    }
    return found;
}

const Exhibit& exhibitNamed(std::string_view name)
{
    return rowNamed(allExhibits(), name, "view");
}

} // namespace cachescope
