#pragma once

#include "engine/curves/capacity_search.h"
#include "engine/session/results/figure.h"

namespace cachescope {

/// One row of the policy table. Whatever is not known yet is empty.
struct PolicyRow
{
    Policy policy;
    PerMarker<std::optional<Figure>> figures = {};
    /// From the policy's figure at capacity A up to the best that is possible there.
    std::optional<Difference> gap = {};
    /// The figures of the second trace of a comparison.
    PerMarker<std::optional<Figure>> compared = {};
    PerMarker<std::optional<Difference>> change = {};
    /// The capacity that reaches the view's target hit rate.
    std::optional<CapacitySearch> needs = {};
    /// The mean time of an access at capacity A, by the latencies in the view.
    std::optional<std::chrono::duration<double>> meanAccessTime = {};
    /// What is written into the cache at capacity A.
    std::optional<Tally> written = {};
    /// The policy's misses at A as a share of those of the worst policy shown. Only policyRowsOf() sets it.
    double shareOfWorst = 0;
};

/// Whether compared traces differ in length so much that their counts of misses say little about the cache.
bool differInLength(const Scene& scene);

PolicyRow policyRowOf(const Scene& scene, const Policy& policy);
std::vector<PolicyRow> policyRowsOf(const Scene& scene);

/// Enough decimals to tell the hit rates apart: 1, or 2 and 3 as they near 100%.
int decimalsFor(const std::vector<PolicyRow>& rows);

/// A few plain sentences that the numbers support.
std::string summaryOf(const Scene& scene);

} // namespace cachescope
