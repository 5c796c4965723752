#pragma once

#include "engine/core/doorbell.h"
#include "engine/session/loader.h"

#include <atomic>
#include <condition_variable>
#include <thread>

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
    ~Session() { abandon(); }

    const TraceSource& source() const { return m_source; }
    const ReadOptions& options() const { return m_options; }

    void setView(const View& view);
    std::shared_ptr<const Results> results() const;

    /// Keeps what was read, marked as partial.
    void stopLoading() { m_stopLoading.request_stop(); }
    /// Stops everything for good, so that the destructor will be quick.
    void abandon();

    /// Each wait rethrows what made the loading fail. A topic's failure is in the results.
    std::shared_ptr<const Results> waitUntilLoaded();
    /// Also until the accesses and keys are counted, which takes a pass of its own for a streamed trace.
    std::shared_ptr<const Results> waitUntilCounted();
    std::shared_ptr<const Results> waitUntilIdle();

private:
    void load(RunMode mode);
    void deliver(Delivery delivery);
    void coordinate(const std::stop_token& stop, RunMode mode);
    std::shared_ptr<const Results> waitUntil(bool (*isDone)(const Results&));
    std::shared_ptr<const Results> currentResults() const;

    TraceSource m_source;
    ReadOptions m_options;
    std::function<void()> m_changed;

    /// Guards the view and the results. Only the caller and the coordinator take it, and just to copy them.
    mutable std::mutex m_mutex;
    std::condition_variable m_published;
    View m_view;
    std::uint64_t m_viewsGiven = 0;
    std::uint64_t m_viewsPlanned = 0;
    std::shared_ptr<const Results> m_results;
    std::exception_ptr m_error;

    /// The loader runs at a low priority, so it has a lock of its own with the coordinator.
    std::mutex m_deliveryMutex;
    std::unique_ptr<Delivery> m_delivery;
    /// The working-set window that the view asks for, or 0, where the loader can read it without a lock.
    std::atomic<std::uint64_t> m_window = 0;

    Doorbell m_bell;
    std::stop_source m_stopLoading;
    std::jthread m_coordinator;
    std::jthread m_loader;
};

} // namespace cachescope
