#pragma once

#include "ui/charts/charts.h"

namespace cachescope {

ChartSpec curvesChart(const ChartContext& context);

} // namespace cachescope
