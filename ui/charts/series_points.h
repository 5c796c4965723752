#pragma once

#include "ui/charts/chart_spec.h"

namespace cachescope {

/// The points to draw for a series, in pixels from the lower left corner of a plot area of `size`, and all inside it.
QList<QPointF> pointsToDraw(const Series& series, const Plot& plot, QSizeF size);

} // namespace cachescope
