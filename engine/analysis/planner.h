#pragma once

#include "engine/analysis/results.h"
#include "engine/core/scheduler.h"
#include "engine/curves/optimal_curve.h"

namespace cachescope {

/// All that a session keeps under its scheduler's lock.
struct SessionState
{
    /// What the work on the whole trace, or on the selection, needs beside its findings.
    struct Scope
    {
        std::shared_ptr<const Excerpt> excerpt;
        std::optional<OptimalCurveBuilder> optimal;
    };

    View view;
    Results results;
    Scope whole;
    Scope selected;
};

/// Lists what the view shows and the results lack: first the figures at the sliders, then the curves, coarse to fine.
void planWork(SessionState& state, Plan& plan);

} // namespace cachescope
