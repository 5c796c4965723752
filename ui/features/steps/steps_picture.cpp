#include "engine/core/humanize.h"
#include "ui/common/text.h"
#include "ui/export/page_painter.h"
#include "ui/features/steps/steps_painter.h"

#include <QPainter>

namespace cachescope {

void PagePainter::paintSteps()
{
    const Scene& scene = m_context.scene;
    const std::optional<Policy> policy = m_context.chosenPolicy();
    const auto steps = policy ? stepsIn(scene.first(), *policy) : nullptr;
    QRectF room = m_content;
    if (!policy || !steps || steps->steps.empty())
        return paintText(room, steps ? asSentence(tooManyFrames()) : "No policy is shown.", 14, m_context.theme.text);
    const std::string misses = counted(steps->steps.back().missesSoFar, "miss", "misses");
    paintHeading(room,
                 toQt(policy->title() + " at " + scene.describe(scene.resolved().capacities[0]) + ": " + misses + " on "
                      + scene.first().name()),
                 toQt(scene.settings()));
    paintFootnotes(room);
    double scale = 1;
    // An exercise reads best in one band.
    while (scale > 0.8
           && StepsPainter(*steps, room.width() / scale).columnOf(steps->steps.size() - 1).top() > room.height() / 8
           && steps->steps.size() <= 24)
        scale *= 0.97;
    while (scale > 0.02 && StepsPainter(*steps, room.width() / scale).height() * scale > room.height())
        scale *= 0.97;
    const StepsPainter table(*steps, room.width() / scale);
    m_painter.translate(room.topLeft());
    m_painter.scale(scale, scale);
    table.paint(m_painter, m_context.theme, std::nullopt, {0, 0, 1, table.height()});
}

} // namespace cachescope
