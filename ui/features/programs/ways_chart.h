#pragma once

#include "ui/charts/charts.h"

namespace cachescope {

inline constexpr ChartSwitch logWaysMissRate{"logWaysMissRate", false, &switches::logMissRate};
inline constexpr ZoomedAxis waysAxis{"ways"};

/// The miss rate of the first data level, with other sizes and numbers of ways.
ChartSpec waysChart(const ChartContext& context);

} // namespace cachescope
