#pragma once

#include "engine/reading/input/trace_source.h"
#include "engine/reading/trace/miniatures.h"
#include "engine/reading/trace/run_mode.h"
#include "engine/session/results/results.h"

namespace cachescope {

/// What loading has given so far.
struct Delivery
{
    Results results;
    /// The trace and the answers that reading gave come with the last delivery. A saved analysis has neither.
    std::shared_ptr<const Trace> trace = {};
    Answers answers = {};
    std::exception_ptr error = {};
    /// The miniatures come with every delivery but the last, in an interactive load.
    std::shared_ptr<const Miniatures> miniatures = {};
    /// A trace that is streamed comes with every delivery, and has none of the above.
    std::shared_ptr<const TraceStream> stream = {};
};

struct LoaderHooks
{
    /// The working-set window that the user has chosen, if any. Asked between batches.
    std::function<std::optional<Records>()> window;
    /// Called about ten times a second, and soon after the start.
    std::function<void(Delivery)> publish;
};

/// Stores a trace, and analyses it as it comes. A recording is only indexed, to be streamed. A stop request keeps what
/// was read.
Delivery loadLive(const TraceSource& source, const ReadOptions& options, RunMode mode, const LoaderHooks& hooks,
                  const std::stop_token& stop);

} // namespace cachescope
