#pragma once

#include "engine/core/column.h"
#include "engine/curves/miss_curve.h"
#include "engine/reading/trace/sampling.h"

namespace cachescope {

/// What every rate is measured against. For a sample, these are scaled up to the whole trace.
struct Totals
{
    /// Counted accesses.
    Tally all;
    /// The counted first uses, which miss in every cache.
    Tally firstUses;
    /// Distinct keys and their bytes, those of the warm-up included.
    Tally footprint;
    Sampling sampling;
    Bytes largestObject = {};

    std::uint64_t footprintIn(Unit unit) const
    {
        return std::max<std::uint64_t>(1, unit == Unit::Bytes ? footprint.bytes : footprint.count);
    }
    /// From here on only first uses miss, in a cache that must be `timesLargest` times an object's size to admit it.
    MissCurve::Point floor(Unit unit, std::uint64_t timesLargest = 1) const
    {
        return {std::max(footprintIn(unit), unit == Unit::Bytes ? timesLargest * largestObject.count() : 0), firstUses};
    }

    /// Misses in the sample, scaled up. Setting them against the true number of accesses rather than the sample's is
    /// the SHARDS adjustment: a few very hot keys, in or out of the sample by chance, are nearly all hits.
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
    /// Capacity 1, and each at which the count changes.
    void forEachStep(const std::function<void(MissCurve::Point)>& visit) const;

private:
    Column<std::uint64_t> m_misses;
    Column<std::uint64_t> m_missedBytes;
    Bytes m_commonSize;
    Totals m_totals;
};

} // namespace cachescope
