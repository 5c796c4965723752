#pragma once

#include "engine/policies/policy.h"
#include "engine/reading/trace/trace_info.h"

namespace cachescope {

/// What decides whether a policy can be used on a trace.
struct Circumstances
{
    Unit unit = Unit::Items;
    Playback playback = {};
    bool hasSizes = true;
    /// The results come from a saved analysis, so no policy has to run.
    bool isSaved = false;

    static Circumstances of(const TraceInfo& info, Unit unit) { return {unit, info.playback(), info.isSized}; }

    /// What follows the policy's name in a refusal: "cannot take a capacity in bytes, since…". Empty if it can be used.
    std::string whyUnusable(const Policy& policy) const;
    bool allow(const Policy& policy) const { return whyUnusable(policy).empty(); }
    /// Throws UsageError unless the policy can be used.
    void require(const Policy& policy) const;
};

} // namespace cachescope
