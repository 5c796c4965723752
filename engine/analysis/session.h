#pragma once

#include "engine/analysis/planner.h"
#include "engine/input/trace_source.h"
#include "engine/trace/run_mode.h"

namespace cachescope {

/// One open trace or saved analysis, with all of its background work. No call waits for that work, except where the
/// name says so; the destructor stops it and waits for the threads.
class Session
{
public:
    /// `changed` is called from background threads whenever there are new results.
    Session(
        TraceSource source, ReadOptions options, View view, std::function<void()> changed = [] {},
        RunMode mode = RunMode::Batch);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session();

    const TraceSource& source() const { return m_source; }
    const ReadOptions& options() const { return m_options; }

    void setView(const View& view);
    std::shared_ptr<const Results> results() const;

    /// Keeps what was read, marked as partial.
    void stopLoading() { m_stopLoading.request_stop(); }
    /// Stops everything for good, so that the destructor will be quick.
    void abandon();

    /// Both rethrow what made the loading, or the work after it, fail.
    std::shared_ptr<const Results> waitUntilLoaded();
    std::shared_ptr<const Results> waitUntilIdle();

private:
    void load(RunMode mode);
    void fail(const std::exception_ptr& error);
    std::shared_ptr<const Results> resultsOrThrow() const;

    TraceSource m_source;
    ReadOptions m_options;
    std::function<void()> m_changed;
    SessionState m_state;
    std::exception_ptr m_error;
    bool m_isAbandoned = false;
    Scheduler m_scheduler;
    std::stop_source m_stopLoading;
    std::jthread m_loader;
};

} // namespace cachescope
