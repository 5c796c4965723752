#pragma once

#include "engine/curves/capacity_spec.h"
#include "engine/curves/miss_curve.h"
#include "engine/features/programs/processor/processor.h"
#include "engine/policies/registry.h"
#include "engine/session/questions/policy_lab.h"

#include <array>
#include <chrono>

namespace cachescope {

struct Latencies
{
    std::chrono::duration<double> hit{};
    std::chrono::duration<double> miss{};

    std::chrono::duration<double> meanAt(double missRate) const { return hit * (1 - missRate) + miss * missRate; }
    bool operator==(const Latencies&) const = default;
};

/// "4ns", "0.2 ms". Throws UsageError.
std::chrono::duration<double> parseLatency(std::string_view text);

/// Capacities A and B.
template <typename T>
using PerMarker = std::array<T, 2>;

struct ResolvedView;
struct View;

/// Something beyond the curves and the working set, which is computed only while it is shown or exported.
struct Topic
{
    void (*ask)(Asker&, const View&, const ResolvedView&) = nullptr;
    /// If so, it waits for a slider to come to rest.
    bool dependsOnCapacity = false;
    /// Otherwise, in a comparison, it is about the first trace alone.
    bool isCompared = false;
    /// If so, it is shown in place of the figures at the sliders, and these wait for it.
    bool comesFirst = false;
    /// If so, it takes many simulations, and waits for a first outline of the curves.
    bool comesLast = false;

    bool operator==(const Topic&) const = default;
};

/// What the user wants to see. Whatever is left empty is chosen to fit the trace.
struct View
{
    std::vector<Policy> policies = defaultPolicies();
    PerMarker<std::optional<CapacitySpec>> capacities;
    /// Both apply to sized objects only.
    Unit unit = Unit::Items;
    Metric metric = Metric::Requests;
    /// If so, `unit` is ignored: objects of differing sizes are counted in bytes.
    bool choosesUnit = false;
    std::optional<Records> window;
    Scope selection;
    std::optional<double> targetHitRate;
    std::optional<Latencies> latencies;
    /// What is written into the cache is shown anyway beside a policy with admission.
    bool wantsWrites = false;
    /// For all of the policies.
    std::uint64_t seed = 1;
    /// Other settings for the trace's playback. Unless it is of the same kind, those that the trace was read with
    /// apply.
    Playback playback;
    /// For memory traces. If empty, this machine's.
    std::optional<Processor> processor;

    /// While a slider moves, its capacities are not worth simulating.
    bool isSettled = true;
    std::vector<Topic> topics;
    std::optional<KeyId> companionsOf;
    /// Both are at capacity A.
    bool ranksAll = false;
    std::optional<Sweep> sweep;
    /// Simulated beside the curves' own grid.
    std::vector<CapacitySpec> extraCapacities;
    /// Without it, Belady's curve stays on the same grid as the others.
    bool wantsEveryBeladyCapacity = true;

    bool shows(const Policy& policy) const;
    void setShown(const Policy& policy, bool isShown);
    /// Shows a server's own policies for its log, and the default ones for any other trace, unless the user has chosen.
    void suitPoliciesTo(const TraceInfo& info);
    bool operator==(const View&) const = default;
};

/// A power of ten, of about a hundredth of the trace.
Records automaticWindow(std::uint64_t records);

} // namespace cachescope
