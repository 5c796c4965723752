#include "engine/features/over_time/time_slices.h"

#include "engine/core/humanize.h"

namespace cachescope {

std::vector<RecordRange> timeSlicesOf(const TraceCounts& counts)
{
    // A short trace gets fewer, or its rates would be mostly noise.
    const double fewestSlices = counts.countedRecords() < 40'000 ? 40 : 100;
    const auto length = static_cast<std::uint64_t>(
        std::max(1.0, roundDownNicely(static_cast<double>(counts.countedRecords()) / fewestSlices)));
    std::vector<RecordRange> slices;
    for (std::uint64_t first = counts.warmupRecords + 1; first <= counts.records; first += length)
        slices.push_back({first, std::min(counts.records, first + length - 1)});
    return slices;
}

} // namespace cachescope
