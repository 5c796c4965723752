#pragma once

#include "engine/session/results/csv_table.h"

namespace cachescope {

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

struct HeatMapOf
{
    using Answer = HeatMap;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const HeatMapOf&) const = default;
};

extern const Topic heatMapTopic;

std::string heatMapCsv(const Scene& scene, Zoom zoom);

} // namespace cachescope
