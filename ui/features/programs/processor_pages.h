#pragma once

#include "ui/export/page_painter.h"

namespace cachescope {

/// Each finding with its evidence, as far as they fit on one page.
void paintFindings(PagePainter& page);
/// The advice, the tables and the charts of the Processor tab, on one page.
void paintProcessor(PagePainter& page);
/// The report's section on the processor. Says whether there is one.
bool paintProcessorInReport(PagePainter& page, QRectF& room);

} // namespace cachescope
