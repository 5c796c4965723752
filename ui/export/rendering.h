#pragma once

#include "ui/export/exhibits.h"

#include <QImage>

namespace cachescope {

QImage renderImage(const Exhibit& exhibit, const Scene& scene, const ChartOptions& options, QSize size);

/// Paints now, since that must happen on the GUI thread. What it returns gives the file's bytes, on any thread.
std::function<std::string()> prepareExport(const ExportChoice& choice, const Scene& scene, const ChartOptions& options);

} // namespace cachescope
