#pragma once

#include "ui/export/page_painter.h"

namespace cachescope {

/// The three charts and the policy table, on one wide page.
void paintDashboard(PagePainter& page);
/// The same on an A4 page, below any sections that the features add.
void paintReport(PagePainter& page);

} // namespace cachescope
