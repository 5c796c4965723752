#pragma once

#include "ui/charts/charts.h"

namespace cachescope {

inline constexpr ZoomedAxis ttlAxis{"ttl"};

ChartSpec missCausesChart(const ChartContext& context);
ChartSpec ttlChart(const ChartContext& context);

} // namespace cachescope
