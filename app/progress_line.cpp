#include "app/progress_line.h"

#include "engine/core/humanize.h"

#include <fmt/format.h>

#include <unistd.h>

#include <cstdio>
#include <utility>

namespace cachescope {

ProgressLine::ProgressLine()
{
    if (::isatty(STDERR_FILENO) != 0)
        m_listener.emplace([this](const Progress* progress) { show(progress); });
}

void ProgressLine::show(const Progress* progress)
{
    std::string line;
    if (!progress && std::exchange(m_isShown, false)) {
        line = "\r\033[K";
    } else if (progress && Clock::now() >= m_next) {
        m_next = Clock::now() + std::chrono::milliseconds(200);
        m_isShown = true;
        line = fmt::format("\r\033[K{}\r", progress->text());
    }
    // A terminal that has gone is no reason to stop the work.
    std::fputs(line.c_str(), stderr);
}

} // namespace cachescope
