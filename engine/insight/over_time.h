#pragma once

#include "engine/curves/simulation.h"
#include "engine/locality/reuse_time.h"

namespace cachescope {

/// Equal runs of records, of a round length, that cover all after the warm-up.
std::vector<RecordRange> timeSlicesOf(const TraceCounts& counts);

/// One policy's misses in each time slice. For a sample, they are those of the sample.
struct HitTimeline
{
    struct Slice
    {
        RecordRange records;
        Simulation::Outcome outcome;

        double hitRate(Metric metric) const { return 1 - shareOf(outcome.misses, outcome.all, metric); }
    };

    Capacity capacity;
    /// Only those with accesses.
    std::vector<Slice> slices;
};

HitTimeline hitTimelineOf(const Excerpt& whole, const Policy& policy, Capacity capacity, const std::stop_token& stop);

/// Reuse distances against time.
struct HeatMap
{
    struct Slice
    {
        RecordRange records;
        OctaveCounts reuses{};
        std::uint64_t firstUses = 0;
        std::uint64_t accesses = 0;
    };

    std::vector<Slice> slices;
    /// One more than the highest octave with any reuse.
    std::size_t octaves = 1;
};

HeatMap heatMapOf(const Excerpt& whole, const std::stop_token& stop);

} // namespace cachescope
