#pragma once

#include "engine/curves/byte_curves.h"
#include "engine/curves/capacity_search.h"
#include "engine/features/stores/simulation/unlimited_store.h"
#include "engine/session/questions/locality.h"

namespace cachescope {

/// For a sample, these are not scaled up.
struct SimulatedMisses
{
    Tally all;
    MissCauses causes;
    /// If it cost nothing to count.
    std::optional<Tally> written = {};
};

struct Simulated
{
    using Answer = SimulatedMisses;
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

struct UnlimitedStoreOf
{
    using Answer = UnlimitedStore;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope;
    /// As StoreRules::effective() gives them.
    StoreRules rules;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const UnlimitedStoreOf&) const = default;
};

// These ask whatever gives the answer in the cheapest exact way, and give nothing while that is open.

/// The counted accesses and their bytes.
std::optional<Tally> accessesIn(Asker& asker, const Scope& scope);
/// Scaled up if the trace is a sample. Throws UsageError if the policy cannot take the capacity's unit.
std::optional<Tally> missesOf(Asker& asker, const Scope& scope, const Policy& policy, Capacity capacity);
/// For a store.
std::optional<MissCauses> causesOf(Asker& asker, const Scope& scope, const Policy& policy, Capacity capacity);
/// The totals, with the floor under every cache. `rules` are given for a store.
std::optional<Totals> totalsWithFloorOf(Asker& asker, const Scope& scope, const std::optional<StoreRules>& rules);
CapacitySearch capacityFor(Asker& asker, const Scope& scope, const Policy& asked, HitRateGoal goal);
std::shared_ptr<const StepCurve> everyCapacityOf(Asker& asker, const Scope& scope, const Policy& policy);

/// Throws UsageError unless the policy's misses can be had for every capacity at once.
void requireEveryCapacity(const Policy& policy);

} // namespace cachescope
