#pragma once

#include "engine/curves/totals.h"
#include "engine/reading/trace/excerpt.h"

namespace cachescope {

struct LruByteCurves
{
    /// Accesses whose byte distance exceeds the capacity.
    MissCurve distances;
    /// The same, but only from the largest object's size up. Below it, an object that does not fit evicts nothing,
    /// which distances cannot express.
    MissCurve lru;
};

/// One pass gives every capacity with at most 11 significant bits, which covers all that a slider stops at.
LruByteCurves lruByteCurvesOf(const Excerpt& excerpt, const Totals& totals, const std::stop_token& stop);

/// PFOO-L (Berger, Beckmann and Harchol-Balter, SIGMETRICS 2018): no policy with that many bytes can miss less. A hit
/// costs size x reuse time out of a budget of capacity x trace length, and the cheapest are taken first.
MissCurve missLowerBoundOf(const Excerpt& excerpt, const Totals& totals, const std::stop_token& stop);

} // namespace cachescope
