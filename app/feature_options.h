#pragma once

#include "app/arguments.h"
#include "engine/session/results/view.h"

namespace cachescope {

/// The options by which a feature sets its choices in a view.
class FeatureOptions
{
public:
    virtual ~FeatureOptions() = default;

    virtual void declareUnder(const Arguments& parent) = 0;
    /// Changes the view by the options that were given.
    virtual void applyTo(View& view) const = 0;
    /// Throws UsageError if the options that were given ask for what the trace cannot give.
    virtual void check(const TraceInfo& info) const = 0;
};

} // namespace cachescope
