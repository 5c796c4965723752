#pragma once

#include "ui/charts/chart_layout.h"
#include "ui/common/theme.h"

class QPainter;

namespace cachescope {

/// Paints what moves with the sliders and the mouse, over a plot that need not be drawn again. `spec` must outlive it.
class MarkerPainter
{
public:
    MarkerPainter(const ChartSpec& spec, const Theme& theme, const QRectF& bounds);

    /// Paints the spec's guides and selection.
    void paintMarkers(QPainter& painter) const;
    void paintSelection(QPainter& painter, double fromPixel, double toPixel) const;
    void paintReadout(QPainter& painter, QPointF mouse) const;

private:
    void paintGuide(QPainter& painter, const Guide& guide, std::vector<QRectF>& takenByLabels) const;

    const ChartSpec& m_spec;
    const Theme& m_theme;
    ChartLayout m_layout;
    QRectF m_bounds;
    QRectF m_area;
};

} // namespace cachescope
