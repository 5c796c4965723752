#pragma once

#include "engine/curves/totals.h"
#include "engine/locality/distance_method.h"
#include "engine/reading/trace/excerpt.h"

namespace cachescope {

struct TraceSource;

/// Counts reuse distances. LRU hits exactly when the distance is below the capacity, so these give its whole curve.
class LruProfiler
{
public:
    /// With `sizes`, which must be final, bytes are counted too.
    explicit LruProfiler(const ObjectSizes* sizes = nullptr, std::unique_ptr<DistanceMethod> method = makeFastMethod());

    /// Gives the batch's distances, which last until the next call.
    std::span<const Distance> add(const AccessBatch& batch);

    /// `accesses` is the true count, which differs from that seen if the trace is a sample. `commonSize` stands in for
    /// sizes that were not given to the constructor.
    std::shared_ptr<const StepCurve> curve(std::uint64_t accesses, Sampling sampling, Bytes commonSize = {}) const;

private:
    void countBytes(const AccessBatch& batch);

    const ObjectSizes* m_sizes;
    std::unique_ptr<DistanceMethod> m_method;
    std::vector<Distance> m_distances;
    /// Element 0 is for first uses, and element d + 1 for distance d.
    Column<std::uint64_t> m_counts;
    Column<std::uint64_t> m_bytes;
    Tally m_warmupFirstUses;
    std::uint64_t m_allBytes = 0;
};

/// The size of every object, if they are all the same; else 0.
Bytes commonSizeOf(const ObjectSizes& sizes);

std::shared_ptr<const StepCurve> lruCurveOf(const Excerpt& excerpt, const std::stop_token& stop);

/// Reads the trace without keeping it, so memory is proportional to the footprint. If objects differ in size, `source`
/// is read a second time, since an object's size is the largest that it is ever seen with. A pipe cannot be read twice,
/// so a trace with sizes that comes from one is kept after all.
std::shared_ptr<const StepCurve> streamLruCurve(TraceReader& reader, const TraceSource& source);

/// The curve as a MissCurve that knows every capacity.
MissCurve asMissCurve(const std::shared_ptr<const StepCurve>& steps);

} // namespace cachescope
