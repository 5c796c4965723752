#pragma once

#include "engine/curves/capacity_spec.h"
#include "engine/curves/miss_curve.h"
#include "engine/policies/registry.h"
#include "engine/trace/excerpt.h"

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

/// What the user wants to see. Whatever is left empty is chosen to fit the trace.
struct View
{
    std::vector<Policy> policies = defaultPolicies();
    PerMarker<std::optional<CapacitySpec>> capacities;
    /// Both apply to sized objects only.
    Unit unit = Unit::Items;
    Metric metric = Metric::Requests;
    std::optional<Records> window;
    std::optional<Selection> selection;
    std::optional<double> targetHitRate;
    std::optional<Latencies> latencies;
    /// For all of the policies.
    std::uint64_t seed = 1;

    /// While a slider moves, its capacities are not worth simulating.
    bool isSettled = true;
    bool wantsHitTimelines = false;
    bool wantsHeatMap = false;
    bool wantsHotSpots = false;
    std::optional<KeyId> companionsOf;
    /// Simulated beside the curves' own grid.
    std::vector<CapacitySpec> extraCapacities;
    /// Without it, Belady's curve stays on the same grid as the others.
    bool wantsEveryBeladyCapacity = true;

    bool shows(const Policy& policy) const;
    bool operator==(const View&) const = default;
};

/// A power of ten, of about a hundredth of the trace.
Records automaticWindow(std::uint64_t records);

} // namespace cachescope
