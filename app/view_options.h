#pragma once

#include "app/feature_options.h"

namespace cachescope {

/// What the window, an export or a saved analysis shows.
class ViewOptions
{
public:
    void declare(Arguments arguments);

    /// `view`, changed by the options that were given.
    View appliedTo(View view) const;
    /// The same, with the usual policies for that trace if none were given.
    View appliedTo(View view, const TraceInfo& info) const;
    /// Throws UsageError if the options ask for what the trace cannot give.
    void check(const TraceInfo& info) const;

private:
    std::optional<std::vector<Policy>> m_policies;
    std::vector<Policy> m_plugins;
    std::vector<CapacitySpec> m_capacities;
    std::optional<Unit> m_unit;
    std::optional<Metric> m_metric;
    std::optional<std::uint64_t> m_seed;
    std::vector<std::unique_ptr<FeatureOptions>> m_features;
    /// Holds the options that map to a member of View whose default means "not given".
    View m_given;
};

} // namespace cachescope
