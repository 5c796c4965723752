#pragma once

#include "engine/curves/totals.h"
#include "engine/reading/trace/excerpt.h"

namespace cachescope {

struct LruByteCurves
{
    /// Accesses whose byte distance exceeds the capacity.
    MissCurve distances;
    /// LRU's misses. They equal `distances`, but are known only from the largest object's size up: in a smaller cache
    /// an object that does not fit evicts nothing, which distances cannot express.
    MissCurve lru;
};

/// One pass gives every capacity with at most 11 significant bits, which covers all that a slider stops at.
LruByteCurves lruByteCurvesOf(const Excerpt& excerpt, const Totals& totals, const std::stop_token& stop);

/// A lower bound on the misses of any policy at each capacity in bytes: PFOO-L (Berger, Beckmann and Harchol-Balter,
/// SIGMETRICS 2018). A hit costs size x reuse time out of a budget of capacity x trace length, and the cheapest hits
/// are taken first.
MissCurve missLowerBoundOf(const Excerpt& excerpt, const Totals& totals, const std::stop_token& stop);

} // namespace cachescope
