#pragma once

#include "engine/locality/working_set_series.h"
#include "engine/reading/trace/trace.h"

namespace cachescope {

/// The working set of a trace that is still being read. After a change of window, the old one goes on while the new one
/// catches up a little with each batch, so that a moving slider never holds up the reading.
class LiveWorkingSet
{
public:
    LiveWorkingSet(const Trace& trace, const ReadOptions& options)
        : m_trace(trace)
        , m_options(options)
    {
    }

    /// `batch` has just been added to the trace. Says whether another window has taken over.
    bool follow(const AccessBatch& batch, Records window);
    /// Declares every record up to this one complete.
    void closeThrough(std::uint64_t lastRecord);
    /// Null before the first batch.
    std::shared_ptr<const WorkingSetSeries> series() const;

private:
    const Trace& m_trace;
    const ReadOptions& m_options;
    std::unique_ptr<WorkingSetRecorder> m_current;
    std::unique_ptr<WorkingSetRecorder> m_next;
    std::uint64_t m_nextPosition = 0;
};

} // namespace cachescope
