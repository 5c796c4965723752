#pragma once

#include "engine/curves/totals.h"
#include "engine/locality/working_set_series.h"
#include "engine/policies/policy.h"
#include "engine/policies/simulator.h"

namespace cachescope {

/// Misses by cause, in the order of PlaybackKind::missCauses. Empty for a playback that names no causes.
using MissCauses = std::vector<Tally>;

/// Plays a trace around a policy's cache by a playback's rules.
class Player : public Simulator
{
public:
    /// Of the counted accesses so far.
    virtual MissCauses causes() const = 0;
    /// What has been put into the cache since the warm-up.
    virtual Tally written() const = 0;
};

/// What a playback gives if nothing ever has to be evicted: the floor under every cache. For a sample, all figures are
/// scaled up.
struct UnlimitedMemory
{
    /// `firstUses` holds the misses, and `footprint` the most that is cached at once.
    Totals totals;
    MissCauses causes;
    /// The cached and unexpired data over time. It has no bins for a selection.
    ByUnit<WorkingSetSeries> live;
};

/// How a playback is simulated.
class SimulationRules
{
public:
    virtual ~SimulationRules() = default;

    virtual std::unique_ptr<Player> makePlayer(const Policy& policy, CacheSetup setup) const = 0;
    /// `accesses` are the totals of the excerpt's accesses. `withSeries` asks for the live data over time too.
    virtual UnlimitedMemory playWithUnlimitedMemory(const Excerpt& excerpt, const Totals& accesses, bool withSeries,
                                                    const std::stop_token& stop) const = 0;
    /// The memory that a player takes for each key, beside that of the policy.
    virtual Bytes stateForEachKey() const = 0;
};

} // namespace cachescope
