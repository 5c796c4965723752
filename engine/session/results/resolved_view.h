#pragma once

#include "engine/curves/scale.h"
#include "engine/session/results/results.h"

namespace cachescope {

/// A view with every choice made, for one trace.
struct ResolvedView
{
    /// Never null. Like `findings`, it points into the results.
    const TraceInfo* info = nullptr;
    Unit unit = Unit::Items;
    Metric metric = Metric::Requests;
    PerMarker<Capacity> capacities;
    Records window;
    /// The policies of the view that can be used, as asSimulated() gives them, in the registry's order.
    std::vector<Policy> policies;
    std::uint64_t seed = 1;
    Circumstances circumstances;
    /// The largest object in the whole trace, once that is known.
    Bytes largestObject;
    Playback playback;
    /// Why the curves other than LRU's stay drafts, if they do.
    enum class Drafts : std::uint8_t { Replaced, KeptUnlessAsked, KeptForLength };
    Drafts drafts = Drafts::Replaced;

    /// The findings about the view's selection, or else the whole trace. Null while they are being computed.
    const Findings* findings = nullptr;

    Policy asSimulated(const Policy& policy) const { return policy.seeded(seed).under(playback); }
    bool canUse(const Policy& policy) const { return circumstances.allow(policy); }
    /// Whether the policy's curve is computed beyond its draft.
    bool refines(const Policy& policy) const { return drafts == Drafts::Replaced || policy == lruPolicy(); }
    /// Says why some of the shown policies stay drafts, or nothing.
    std::string whyDraftsStay() const;
    /// The question of what each policy writes into the cache at capacity A. Nothing unless the view shows that.
    std::optional<WritesOf> writes(const View& view) const;
    /// The question of what each variant in the view's sweep misses at capacity A. Nothing if there is no sweep.
    std::optional<MissesByPolicyOf> sweep(const View& view) const;

    /// Null while it is being computed, and for a playback with one-pass curves.
    const UnlimitedMemory* unlimitedMemory() const;
    /// The totals, with the floor under every cache in place of the first uses. Null while they are being computed.
    const Totals* totalsWithFloor() const;

    /// The result points into `results`.
    static ResolvedView of(const Results& results, const View& view);
};

} // namespace cachescope
