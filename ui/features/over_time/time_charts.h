#pragma once

#include "ui/charts/charts.h"

namespace cachescope {

ChartSpec workingSetChart(const ChartContext& context);
ChartSpec hitRateChart(const ChartContext& context);
ChartSpec heatMapChart(const ChartContext& context);

} // namespace cachescope
