#pragma once

#include "engine/analysis/results.h"
#include "engine/curves/lru_profile.h"

namespace cachescope {

/// What one pass gives: reuse distances, reuse times and totals.
class Profiler
{
public:
    /// With `sizes`, which must be final, bytes are counted too.
    explicit Profiler(const ObjectSizes* sizes = nullptr);

    void add(const AccessBatch& batch);
    /// As for LruProfiler::curve().
    Findings findings(std::uint64_t accesses, Sampling sampling, Bytes commonSize) const;

private:
    LruProfiler m_distances;
    ReuseTimer m_timer;
    /// Several sets of counts, since incrementing the same one again and again stalls the processor.
    std::array<OctaveCounts, 4> m_reuseTimes{};
};

Findings profileOf(const Excerpt& excerpt, const std::stop_token& stop);

WorkingSetRecorder replayWorkingSet(const Trace& trace, const ReadOptions& options, Records window, Unit unit,
                                    const std::stop_token& stop);

} // namespace cachescope
