#include "engine/session/live_working_set.h"

namespace cachescope {

bool LiveWorkingSet::follow(const AccessBatch& batch, Records window)
{
    if (m_current)
        m_current->add(batch);
    if (m_current && m_current->window() == window) {
        m_next.reset();
        return false;
    }
    if (!m_next || m_next->window() != window) {
        m_next = std::make_unique<WorkingSetRecorder>(window, m_options);
        m_nextPosition = 0;
    }
    // A short batch means a slow source, and so time to spare.
    constexpr std::uint64_t fewAccesses = 1000;
    const std::uint64_t stride = batch.ids.size() < fewAccesses ? 16 * AccessBatch::capacity : 6 * batch.ids.size();
    const AccessRange range{m_nextPosition, std::min(m_nextPosition + stride, m_trace.all().end)};
    m_trace.replay(range, 0, {}, [this](const AccessBatch& earlier) { m_next->add(earlier); });
    m_nextPosition = range.end;
    if (m_nextPosition < m_trace.all().end)
        return false;
    m_current = std::move(m_next);
    return true;
}

void LiveWorkingSet::closeThrough(std::uint64_t lastRecord)
{
    if (m_current)
        m_current->closeThrough(lastRecord);
}

std::shared_ptr<const WorkingSetSeries> LiveWorkingSet::series() const
{
    return m_current ? std::make_shared<const WorkingSetSeries>(m_current->series()) : nullptr;
}

} // namespace cachescope
