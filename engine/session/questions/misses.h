#pragma once

#include "engine/curves/byte_curves.h"
#include "engine/curves/capacity_search.h"
#include "engine/curves/simulation_rules.h"
#include "engine/session/questions/locality.h"

namespace cachescope {

/// The counts of one simulation. For a sample, they are not scaled up.
struct SimulatedMisses
{
    Tally all;
    MissCauses causes;
    /// What was put into the cache, if counting that cost the simulation nothing.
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

/// The PFOO-L bound on the misses of any policy, for capacities in bytes.
struct LowerBoundOf
{
    using Answer = MissCurve;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope = {};

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const LowerBoundOf&) const = default;
};

/// The floor of a playback that has no one-pass curves.
struct UnlimitedMemoryOf
{
    using Answer = UnlimitedMemory;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope;
    /// As Playback::canonical() gives it.
    Playback playback;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const UnlimitedMemoryOf&) const = default;
};

// The functions below ask whatever gives the answer in the cheapest exact way, and give nothing until it is answered.

/// The counted accesses and their bytes.
std::optional<Tally> accessesIn(Asker& asker, const Scope& scope);
/// Scaled up if the trace is a sample. Throws UsageError if the policy cannot take the capacity's unit.
std::optional<Tally> missesOf(Asker& asker, const Scope& scope, const Policy& policy, Capacity capacity);
/// The misses by the causes that the trace's playback names.
std::optional<MissCauses> causesOf(Asker& asker, const Scope& scope, const Policy& policy, Capacity capacity);
/// The totals, with the floor under every cache in place of the first uses.
std::optional<Totals> totalsWithFloorOf(Asker& asker, const Scope& scope, const Playback& playback);
CapacitySearch capacityFor(Asker& asker, const Scope& scope, const Policy& asked, HitRateGoal goal);
std::shared_ptr<const StepCurve> everyCapacityOf(Asker& asker, const Scope& scope, const Policy& policy);

/// Throws UsageError unless the policy's misses can be had for every capacity at once.
void requireEveryCapacity(const Policy& policy);

} // namespace cachescope
