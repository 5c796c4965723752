#include "ui/features/steps/steps_feature.h"

#include "ui/features/steps/steps_page.h"
#include "ui/features/steps/steps_picture.h"

namespace cachescope {
namespace {

std::string stepsCsv(const Scene& scene, const ChartOptions& options)
{
    const std::optional<Policy> policy = ChartContext{scene, options, Theme::light()}.chosenPolicy();
    const auto steps = policy ? stepsIn(scene.first(), *policy) : nullptr;
    if (!steps || steps->steps.empty())
        throw UsageError(steps ? tooManyFrames() : "no policy is shown");
    return csv::table(steps->columns(), [&](TableWriter& writer) { steps->addRows(writer); });
}

} // namespace

Feature stepsFeature()
{

    const Exhibit steps{
        .name = "steps",
        .title = "Steps",
        .inclusion = Exhibit::Inclusion::OnlyByName,
        .topics = {&stepsTopic},
        .page = paintSteps,
        .csv = stepsCsv,
    };
    return {.exhibits = {steps}, .tab = {"Steps", "Step Thro&ugh", "Ctrl+7", {"steps"}, makeWidget<StepsPage>}};
}

} // namespace cachescope
