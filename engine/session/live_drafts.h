#pragma once

#include "engine/core/scheduler.h"
#include "engine/curves/drafter.h"
#include "engine/session/results/resolved_view.h"

namespace cachescope {

/// Estimates for the policy table while a trace is being read. It belongs to one thread.
class LiveDrafts
{
public:
    /// `news` is called by the worker when there are fresh estimates.
    explicit LiveDrafts(std::function<void()> news);

    void receive(std::shared_ptr<const Miniatures> miniatures) { m_newest = std::move(miniatures); }

    /// Starts another round if one is due, and puts the latest estimates into the results: at A and B, and for a
    /// server's log, which is shown without LRU's curve, at enough capacities for a curve.
    void update(Results& results, const View& view);

private:
    using Clock = std::chrono::steady_clock;

    struct Round
    {
        /// Each policy's misses as a multiple of LRU's. Unlike counts, these stay valid while the trace grows.
        std::map<Policy, std::map<std::uint64_t, Drafter::Ratio>> ratiosByKeys;
        /// The floor of a playback that has no one-pass curves.
        std::optional<Drafter::Ratio> unlimited;
        Clock::duration cost{};
    };

    void start(const TraceInfo& info, const ResolvedView& resolved);

    std::shared_ptr<const Miniatures> m_newest;
    /// What the last round was started for.
    std::shared_ptr<const Miniatures> m_drafted;
    std::optional<View> m_draftedView;
    Clock::time_point m_started;
    bool m_isRunning = false;
    Scheduler::TaskId m_lastTask = 0;
    std::shared_ptr<const Round> m_round = std::make_shared<const Round>();
    Scheduler m_scheduler;
};

} // namespace cachescope
