#pragma once

#include "ui/charts/charts.h"

namespace cachescope {

inline constexpr ChartSwitch logOwnReuses{"logOwnReuses", false, &switches::logAccesses};
inline constexpr ZoomedAxis ownReuseAxis{"own reuse"};

/// The reuse distances of the selected line, function or variable.
ChartSpec ownReuseChart(const ChartContext& context);

} // namespace cachescope
