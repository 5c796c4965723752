#pragma once

#include "engine/analysis/results.h"
#include "engine/input/trace_source.h"
#include "engine/trace/run_mode.h"

namespace cachescope {

struct LoaderHooks
{
    /// The working-set window that the user has chosen, if any. Asked between batches.
    std::function<std::optional<Records>()> window;
    /// About ten times a second, and soon after the start.
    std::function<void(Results)> publish;
};

struct LoadedTrace
{
    std::shared_ptr<const Trace> trace;
    Results results;
};

/// Stores a trace, and analyses it as it comes. A stop request keeps what was read.
LoadedTrace loadLive(const TraceSource& source, const ReadOptions& options, RunMode mode, const LoaderHooks& hooks,
                     const std::stop_token& stop);

} // namespace cachescope
