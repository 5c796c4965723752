#pragma once

#include "engine/session/questions/misses.h"

namespace cachescope {

/// Round TTLs, from a small part of the trace's duration to all of it. None if no time passes.
std::vector<Duration> ttlStopsFor(const TraceInfo& info);

/// A store's misses at each of those TTLs. For a sample, they are scaled up.
using TtlCurve = std::map<Duration, Tally>;

struct TtlCurveOf
{
    using Answer = TtlCurve;

    Scope scope;
    /// Their own TTL is left empty.
    StoreRules rules;
    /// Without one, memory is unlimited.
    std::optional<std::pair<Policy, Capacity>> cache = {};

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const TtlCurveOf&) const = default;
};

} // namespace cachescope
