#pragma once

#include "engine/curves/simulation.h"
#include "engine/session/results/csv_table.h"

namespace cachescope {

/// One policy's misses in each time slice. For a sample, they are those of the sample.
struct HitTimeline
{
    struct Slice
    {
        RecordRange records;
        Simulation::Outcome outcome;

        double hitRate(Metric metric) const { return 1 - shareOf(outcome.misses, outcome.all, metric); }
    };

    /// Only those with accesses.
    std::vector<Slice> slices;
};

struct HitTimelineOf
{
    using Answer = HitTimeline;

    Policy policy;
    Capacity capacity;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const HitTimelineOf&) const = default;
};

/// Each policy's, at capacity A.
extern const Topic hitTimelineTopic;

/// Null while it is being computed.
std::shared_ptr<const HitTimeline> hitTimelineIn(const Subject& subject, const Policy& policy);
std::string hitTimelineCsv(const Scene& scene, Zoom zoom);

} // namespace cachescope
