#include "engine/reading/trace/time_index.h"

#include <algorithm>

namespace cachescope {

void TimeIndex::add(TimeMark mark)
{
    if (!m_marks.empty())
        mark.seconds = std::max(mark.seconds, m_marks.back().seconds);
    m_marks.push_back(mark);
}

std::optional<double> TimeIndex::timeAt(double record) const
{
    if (m_marks.empty())
        return std::nullopt;
    const auto after = std::partition_point(m_marks.begin(), m_marks.end(), [&](const TimeMark& mark) {
        return static_cast<double>(mark.record) <= record;
    });
    return (after == m_marks.begin() ? after : after - 1)->seconds;
}

std::optional<double> TimeIndex::recordAt(double seconds) const
{
    const auto found = std::partition_point(m_marks.begin(), m_marks.end(),
                                            [&](const TimeMark& mark) { return mark.seconds < seconds; });
    return found == m_marks.end() ? std::nullopt : std::optional(static_cast<double>(found->record));
}

} // namespace cachescope
