#pragma once

#include "engine/curves/simulation.h"
#include "engine/session/results/csv_table.h"

namespace cachescope {

/// One policy's misses in each time slice. For a sample, the counts are not scaled up.
struct HitTimeline
{
    struct Slice
    {
        RecordRange records;
        Simulation::Outcome outcome;

        double hitRate(Metric metric) const { return 1 - shareOf(outcome.misses, outcome.all, metric); }
    };

    /// Slices with no accesses are left out.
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

/// Each shown policy's timeline, at capacity A.
extern const Topic hitTimelineTopic;

/// Null while the timeline is being computed.
std::shared_ptr<const HitTimeline> hitTimelineIn(const Subject& subject, const Policy& policy);
std::string hitTimelineCsv(const Scene& scene, Zoom zoom);

} // namespace cachescope
