#pragma once

#include "engine/curves/byte_curves.h"
#include "engine/curves/capacity_search.h"
#include "engine/questions/locality.h"

namespace cachescope {

/// One simulation. For a sample, the misses are not scaled up.
struct Simulated
{
    using Answer = Tally;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope;
    Policy policy;
    Capacity capacity;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const Simulated&) const = default;
};

struct LruByteCurvesOf
{
    using Answer = LruByteCurves;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope = {};

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const LruByteCurvesOf&) const = default;
};

/// PFOO-L, for capacities in bytes.
struct LowerBoundOf
{
    using Answer = MissCurve;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope = {};

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const LowerBoundOf&) const = default;
};

// These ask whatever gives the answer in the cheapest exact way, and give nothing while that is open.

/// The counted accesses and their bytes.
std::optional<Tally> accessesIn(Asker& asker, const Scope& scope);
/// Scaled up if the trace is a sample. Throws UsageError if the policy cannot take the capacity's unit.
std::optional<Tally> missesOf(Asker& asker, const Scope& scope, const Policy& policy, Capacity capacity);
CapacitySearch capacityFor(Asker& asker, const Scope& scope, const Policy& policy, HitRateGoal goal);
std::shared_ptr<const StepCurve> everyCapacityOf(Asker& asker, const Scope& scope, const Policy& policy);

/// Throws UsageError unless the policy's misses can be had for every capacity at once.
void requireEveryCapacity(const Policy& policy);

} // namespace cachescope
