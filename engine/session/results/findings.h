#pragma once

#include "engine/curves/simulation_rules.h"
#include "engine/locality/reuse_time.h"

#include <map>

namespace cachescope {

/// The totals and curves that are known so far of the whole trace, or of a selection.
struct Findings
{
    struct Curves
    {
        /// The accesses whose reuse distance is too long for each capacity.
        MissCurve distances;
        std::map<Policy, MissCurve> byPolicy;
        /// A curve for each cause of misses that the playback names.
        std::map<Policy, std::vector<MissCurve>> byCause = {};
    };

    /// The totals of the accesses. Where commands are played, the accesses are the reads alone.
    Totals totals;
    /// The playback that the curves follow, in its canonical form.
    Playback playback;
    /// The floor of a playback that has no one-pass curves. Null until it is known.
    std::shared_ptr<const UnlimitedMemory> unlimited;
    /// An estimate of that floor while the trace is being read.
    std::optional<Tally> draftedFloor;
    /// False until object sizes are final.
    bool hasBytes = false;
    OctaveCounts reuseTimes{};
    ByUnit<Curves> curves;
    /// The PFOO-L bound on the misses of any policy, for capacities in bytes.
    MissCurve lowerBound;

    /// Never null; an empty curve if nothing is known.
    const MissCurve& curve(const Policy& policy, Unit unit) const;
    /// What no policy can beat: Belady, or the lower bound.
    const MissCurve& best(Unit unit) const;
};

} // namespace cachescope
