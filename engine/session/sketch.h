#pragma once

#include "engine/session/results/resolved_view.h"

namespace cachescope {

/// A draft of all three charts of a streamed trace, from spaced stretches of it. It stands in until the first pass is
/// done. A reuse across the gaps looks shorter than it is, or like a first use, so it is rough at large capacities.
struct Sketch
{
    /// Scaled up to the whole trace.
    Findings findings;
    /// For a window that fits within a stretch.
    std::shared_ptr<const WorkingSetSeries> workingSet;
};

struct SketchOf
{
    using Answer = Sketch;

    /// The sketch covers this many records from the start.
    std::uint64_t records = 0;
    std::vector<Policy> policies;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const SketchOf&) const = default;
};

/// Asks for a sketch in the window, unless the first pass is done or would be just as quick.
void askForSketch(Asker& asker, const ResolvedView& resolved);
/// Puts the latest sketch, if there is one, into results whose accesses are not yet counted.
void showSketch(const Answers& answers, Results& results);

} // namespace cachescope
