#pragma once

#include "engine/core/feature_choices.h"
#include "engine/curves/capacity_spec.h"
#include "engine/curves/miss_curve.h"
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

/// One value for each of the two marked capacities, A and B.
template <typename T>
using PerMarker = std::array<T, 2>;

struct Topic;
using Topics = std::vector<const Topic*>;

/// What the user wants to see. Whatever is left empty is chosen to fit the trace.
struct View
{
    std::vector<Policy> policies = defaultPolicies();
    /// Whether `policies` were last suited to a capture.
    bool followsCapture = false;
    PerMarker<std::optional<CapacitySpec>> capacities;
    /// The unit and the metric apply to sized objects only.
    Unit unit = Unit::Items;
    Metric metric = Metric::Requests;
    /// If set, `unit` is ignored: objects of differing sizes are counted in bytes.
    bool choosesUnit = false;
    std::optional<Records> window;
    Scope selection;
    std::optional<double> targetHitRate;
    std::optional<Latencies> latencies;
    /// Shows what each policy writes into the cache. Beside a policy with admission that is shown anyway.
    bool wantsWrites = false;
    /// For every policy that draws random numbers.
    std::uint64_t seed = 1;
    /// Other settings for the trace's playback. A playback of another kind than the trace's is ignored.
    Playback playback;

    /// False while a slider moves, when its capacities are not worth simulating.
    bool isSettled = true;
    /// What is computed. A view with no topics only loads its trace.
    Topics topics;
    FeatureChoices choices;
    /// The key whose companions are listed: the keys that are used together with it.
    std::optional<KeyId> companionsOf;
    /// Whether every policy is ranked, at capacity A.
    bool ranksAll = false;
    /// A parameter to try over its range, at capacity A.
    std::optional<Sweep> sweep;
    /// Capacities to simulate beside the curves' own grid.
    std::vector<CapacitySpec> extraCapacities;
    /// If false, Belady's curve stays on the same grid as the others.
    bool wantsEveryBeladyCapacity = true;
    /// If false, the curves of a long streamed trace stay drafts but for LRU's, since each point is a pass over it.
    bool simulatesLongStreams = true;

    bool asksFor(const Topic& topic) const;
    /// Adds the topics that the view lacks.
    void askFor(const Topics& more);
    bool shows(const Policy& policy) const;
    void setShown(const Policy& policy, bool isShown);
    /// Shows a server's own policies for its log, and the default ones for any other trace, unless the user has chosen.
    void suitPoliciesTo(const TraceInfo& info);
    bool operator==(const View&) const = default;
};

} // namespace cachescope
