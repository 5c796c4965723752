#pragma once

#include "engine/features/stores/simulation/miss_causes.h"
#include "engine/features/stores/ttl_curve.h"
#include "engine/session/results/csv_table.h"

#include <numeric>

namespace cachescope {

/// Why a policy's reads miss at a capacity, as shares of the reads or of their bytes.
struct CauseShares
{
    ByCause<double> shares;
    bool isEstimate = false;

    double all() const { return std::accumulate(shares.values.begin(), shares.values.end(), 0.0); }
};

/// Nothing outside the capacities that have been simulated.
std::optional<CauseShares> causeSharesOf(const Subject& subject, const Policy& policy, std::uint64_t capacity);

/// "More memory cannot help: 81% of misses are expiries." At capacity A; empty until that is known.
std::string storeAdviceFor(const Subject& subject, const Policy& policy, int decimals);

/// A policy's misses by TTL at capacity A, or without a policy those of unlimited memory. Null while being computed.
std::shared_ptr<const TtlCurve> ttlCurveIn(const Subject& subject, const std::optional<Policy>& policy);

namespace csv {

std::string missCauses(const Scene& scene, Zoom zoom);
std::string ttlCurves(const Scene& scene);
std::string liveData(const Scene& scene, Zoom zoom);

} // namespace csv

} // namespace cachescope
