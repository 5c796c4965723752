#pragma once

#include "ui/export/exhibit.h"

#include <QImage>

namespace cachescope {

/// For the clipboard: a text, or an image.
struct Clipping
{
    QString text;
    QImage image;
    /// Without this, the GUI thread would encode the image whenever another program pastes it.
    QByteArray png;
};

/// Both functions lay the page out now, since Qt Charts needs the GUI thread. What they return does the rest, on any
/// thread.
std::function<std::string()> prepareExport(const ExportChoice& choice, const Scene& scene, const ChartOptions& options);
std::function<Clipping()> prepareCopy(const ExportChoice& choice, const Scene& scene, const ChartOptions& options);

} // namespace cachescope
