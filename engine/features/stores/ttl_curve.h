#pragma once

#include "engine/features/stores/store_rules.h"
#include "engine/session/results/resolved_view.h"

namespace cachescope {

/// Round TTLs, from a small part of the trace's duration to all of it. None if no time passes.
std::vector<Duration> ttlStopsFor(const TraceInfo& info);

/// A store's misses at each TTL of ttlStopsFor(). For a sample, they are scaled up.
using TtlCurve = std::map<Duration, Tally>;

struct TtlCurveOf
{
    using Answer = TtlCurve;

    Scope scope;
    /// `rules.ttl` is left empty, since the curve varies it.
    StoreRules rules;
    /// Without a cache, memory is unlimited.
    std::optional<std::pair<Policy, Capacity>> cache = {};

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const TtlCurveOf&) const = default;
};

/// The question for a policy at the view's capacity A, or without a policy for unlimited memory.
TtlCurveOf ttlCurveQuestion(const ResolvedView& resolved, const Scope& scope, const std::optional<Policy>& policy);

} // namespace cachescope
