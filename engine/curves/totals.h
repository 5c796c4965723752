#pragma once

#include "engine/core/column.h"
#include "engine/curves/miss_curve.h"
#include "engine/reading/trace/sampling.h"

namespace cachescope {

/// What every rate is measured against. For a sample, these are scaled up to the whole trace.
struct Totals
{
    /// The accesses after the warm-up.
    Tally all;
    /// The first uses after the warm-up, which miss in every cache.
    Tally firstUses;
    /// Distinct keys and their bytes, those of the warm-up included.
    Tally footprint;
    Sampling sampling;
    Bytes largestObject = {};

    std::uint64_t footprintIn(Unit unit) const
    {
        return std::max<std::uint64_t>(1, unit == Unit::Bytes ? footprint.bytes : footprint.count);
    }
    /// The point from which on only first uses miss. `timesLargest` is for a policy that admits an object only into a
    /// cache of that many times its size.
    MissCurve::Point floor(Unit unit, std::uint64_t timesLargest = 1) const
    {
        return {std::max(footprintIn(unit), unit == Unit::Bytes ? timesLargest * largestObject.count() : 0), firstUses};
    }

    /// Scales the misses in a sample up to the whole trace. Dividing them by the true number of accesses rather than
    /// the sample's is the SHARDS adjustment: a few very hot keys, in or out of the sample by chance, are nearly all
    /// hits.
    Tally scaleUp(Tally misses) const
    {
        return {std::min(sampling.grow(misses.count), all.count), std::min(sampling.grow(misses.bytes), all.bytes)};
    }

    /// Where a capacity axis starts: one item, or a fraction of the mean object.
    std::uint64_t lowestCapacity(Unit unit) const;
};

/// The misses at every capacity in items, of a policy whose hits at one capacity are hits at all larger ones.
class StepCurve
{
public:
    /// Element c is for capacity c, and the last also for all beyond. Without `missedBytes`, all objects have one size.
    StepCurve(Column<std::uint64_t> misses, Column<std::uint64_t> missedBytes, Bytes commonSize, Totals totals);

    Tally at(std::uint64_t capacity) const;
    const Totals& totals() const { return m_totals; }
    /// For the curve of a part of a trace: the estimate for a whole that is `factor` times as long. It has no bytes.
    StepCurve scaledBy(double factor) const;
    /// Visits capacity 1, and each capacity at which the number of misses changes.
    void forEachStep(const std::function<void(MissCurve::Point)>& visit) const;

private:
    Column<std::uint64_t> m_misses;
    Column<std::uint64_t> m_missedBytes;
    Bytes m_commonSize;
    Totals m_totals;
};

} // namespace cachescope
