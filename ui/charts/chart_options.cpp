#include "ui/charts/chart_options.h"

#include "engine/features/overview/first_view.h"

namespace cachescope {

bool ChartOptions::isOn(const ChartSwitch& chartSwitch) const
{
    for (const auto* states : {&m_chosen, &m_suited}) {
        if (const auto found = states->find(&chartSwitch); found != states->end())
            return found->second;
    }
    return chartSwitch.isUsuallyOn;
}

void ChartOptions::suitTo(const Scene& scene)
{
    const bool isLong = !isExercise(scene.info()) || scene.resolved().unit == Unit::Bytes;
    m_suited[&switches::logCapacity] = m_suited[&switches::logDistance] = isLong;
    // The axis must not flip under a moving slider, or while a selection is being computed.
    if (!isChosen(switches::logMissRate) && scene.view().isSettled && scene.resolved().findings)
        m_suited[&switches::logMissRate] = wantsLogMissRate(scene);
}

Zoom ChartOptions::zoom(ZoomedAxis axis) const
{
    const auto found = m_zooms.find(axis);
    return found == m_zooms.end() ? Zoom() : found->second;
}

void ChartOptions::setZoom(ZoomedAxis axis, Zoom zoom)
{
    if (zoom)
        m_zooms[axis] = *zoom;
    else
        m_zooms.erase(axis);
}

} // namespace cachescope
