#include "engine/core/progress.h"

#include "engine/core/humanize.h"

#include <algorithm>
#include <utility>

namespace cachescope {
namespace {

thread_local const ProgressListener::Hear* listenerOfThread = nullptr;

} // namespace

std::string Progress::text() const
{
    std::string words(activity);
    if (fraction)
        words += ' ' + percent(*fraction, 0);
    else if (records > 0)
        words += ": " + shortCount(static_cast<double>(records)) + " records";
    return stepsToFollow == 0 ? words : words + ", " + counted(stepsToFollow, "more step");
}

ProgressListener::ProgressListener(Hear hear)
    : m_hear(std::move(hear))
    , m_outer(std::exchange(listenerOfThread, &m_hear))
{
}

ProgressListener::~ProgressListener()
{
    listenerOfThread = m_outer;
}

LongStep::~LongStep()
{
    if (m_hasReported && listenerOfThread)
        (*listenerOfThread)(nullptr);
}

void LongStep::report(const Progress& progress)
{
    m_hasReported = true;
    if (listenerOfThread)
        (*listenerOfThread)(&progress);
}

void LongStep::report(std::string_view activity, std::size_t done, std::size_t all)
{
    report({activity, static_cast<double>(std::min(done, all)) / static_cast<double>(std::max<std::size_t>(all, 1))});
}

} // namespace cachescope
