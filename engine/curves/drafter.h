#pragma once

#include "engine/curves/totals.h"
#include "engine/policies/policy.h"
#include "engine/reading/trace/miniatures.h"

#include <mutex>

namespace cachescope {

/// Estimates misses in a few milliseconds, however long the trace. A miniature only has to tell how a policy stands to
/// LRU, whose true misses are known; that cancels most of the sample's luck. Any number of threads may ask.
class Drafter
{
public:
    /// `sizes` may be null while the trace is still being read.
    Drafter(Miniatures miniatures, TraceInfo info, std::shared_ptr<const ObjectSizes> sizes);

    /// How many objects of the mean size the capacity holds.
    std::uint64_t keysIn(Capacity capacity) const;

    /// A policy's misses as a multiple of LRU's.
    struct Ratio
    {
        double ofRequests = 1;
        double ofBytes = 1;

        /// `lru` is what a plain LRU cache of keysIn() keys misses.
        Tally appliedTo(Tally lru, Tally all) const;
    };

    Ratio againstLru(const Policy& policy, Capacity capacity, const std::stop_token& stop) const;

    /// From the lowest capacity to the footprint: a point an octave, and more where LRU falls steeply.
    std::vector<MissCurve::Point> curve(const Policy& policy, Unit unit, const StepCurve& lru,
                                        const std::stop_token& stop) const;

private:
    struct Level
    {
        Excerpt excerpt;
        std::shared_ptr<const StepCurve> lru;
    };

    const Level& level(std::size_t index) const;

    Miniatures m_miniatures;
    TraceInfo m_info;
    std::shared_ptr<const ObjectSizes> m_sizes;
    mutable std::array<std::mutex, Miniatures::levels> m_mutexes;
    /// Each level is made when it is first needed.
    mutable std::array<Level, Miniatures::levels> m_levels;
};

} // namespace cachescope
