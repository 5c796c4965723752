#pragma once

#include "ui/export/page_painter.h"

namespace cachescope {

/// The chosen policy's table of steps, scaled to fit the page.
void paintSteps(PagePainter& page);

} // namespace cachescope
