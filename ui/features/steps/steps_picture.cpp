#include "ui/features/steps/steps_picture.h"

#include "engine/core/humanize.h"
#include "ui/common/text.h"
#include "ui/features/steps/steps_painter.h"

#include <QPainter>

namespace cachescope {

void paintSteps(PagePainter& page)
{
    const Scene& scene = page.context().scene;
    const std::optional<Policy> policy = page.context().chosenPolicy();
    const auto steps = policy ? stepsIn(scene.first(), *policy) : nullptr;
    QRectF room = page.content();
    if (!policy || !steps || steps->steps.empty())
        return page.paintText(room, steps ? asSentence(tooManyFrames()) : "No policy is shown.", 14,
                              page.context().theme.text);
    const std::string misses = counted(steps->steps.back().missesSoFar, "miss", "misses");
    page.paintHeading(room,
                      toQt(policy->title() + " at " + scene.describe(scene.resolved().capacities[0]) + ": " + misses
                           + " on " + scene.first().name()),
                      toQt(scene.settings()));
    page.paintFootnotes(room);
    double scale = 1;
    // An exercise reads best in one band.
    while (scale > 0.8
           && StepsPainter(*steps, room.width() / scale).columnOf(steps->steps.size() - 1).top() > room.height() / 8
           && steps->steps.size() <= 24)
        scale *= 0.97;
    while (scale > 0.02 && StepsPainter(*steps, room.width() / scale).height() * scale > room.height())
        scale *= 0.97;
    const StepsPainter table(*steps, room.width() / scale);
    page.painter().translate(room.topLeft());
    page.painter().scale(scale, scale);
    table.paint(page.painter(), page.context().theme, std::nullopt, {0, 0, 1, table.height()});
}

} // namespace cachescope
