#pragma once

#include "engine/core/progress.h"

#include <chrono>

namespace cachescope {

/// Shows this thread's long steps in one line on standard error, if that is a terminal. The line is rewritten in place,
/// and wiped when the step ends.
class ProgressLine
{
public:
    ProgressLine();

private:
    using Clock = std::chrono::steady_clock;

    void show(const Progress* progress);

    Clock::time_point m_next = Clock::now() + std::chrono::milliseconds(500);
    bool m_isShown = false;
    std::optional<ProgressListener> m_listener;
};

} // namespace cachescope
