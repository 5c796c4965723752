#pragma once

#include "ui/charts/charts.h"

namespace cachescope {

ChartSpec histogramChart(const ChartContext& context);

} // namespace cachescope
