#pragma once

#include "ui/charts/chart_spec.h"

class QPainter;

namespace cachescope {

/// Draws a plot's lines and areas. This is the only place that names Qt Charts, which is deprecated from Qt 6.10.
void paintSeries(QPainter& painter, const Plot& plot, const QRectF& area);

} // namespace cachescope
