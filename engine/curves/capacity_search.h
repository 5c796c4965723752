#pragma once

#include "engine/curves/totals.h"
#include "engine/policies/registry.h"

namespace cachescope {

/// Where the search for the capacity that reaches a hit rate stands.
struct CapacitySearch
{
    enum class State : std::uint8_t {
        /// `capacity` has to be simulated next.
        Probing,
        /// No smaller capacity reaches the rate.
        Smallest,
        /// `capacity` reaches the rate, and one at most 0.5% smaller does not; the curve may still dip somewhere below.
        Verified,
        /// Unlimited memory does not reach the rate.
        Unreachable,
        /// With room for everything, the policy's admission still keeps too much out.
        KeptOut,
    };

    bool isFound() const { return state == State::Smallest || state == State::Verified; }

    State state = State::Unreachable;
    std::uint64_t capacity = 0;
};

struct HitRateGoal
{
    double hitRate = 0;
    Unit unit = Unit::Items;
    Metric metric = Metric::Requests;
};

/// Bisects as far as the curve is known. The probes depend on nothing but the trace, so every caller gets one answer.
/// `policy` must be under the trace's playback.
CapacitySearch searchCapacity(const Policy& policy, const MissCurve& curve, const Totals& totals, HitRateGoal goal);

/// Why no policy reaches the goal.
std::string whyUnreachable(const Totals& totals, Metric metric, const PlaybackKind& playback);

} // namespace cachescope
