#pragma once

#include "ui/charts/charts.h"

namespace cachescope {

/// The miss rate against one parameter of a policy, for the view's sweep.
ChartSpec sweepChart(const ChartContext& context);

} // namespace cachescope
