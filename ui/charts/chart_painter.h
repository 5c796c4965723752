#pragma once

#include "ui/charts/chart_spec.h"
#include "ui/theme.h"

#include <QFont>

class QPainter;

namespace cachescope {

/// Sized in pixels, so that it is the same on screen, in an image and on a page.
QFont chartFont(int pixelSize = 12, bool bold = false);

/// Lays one chart out in a rectangle, and paints it. `spec` must outlive it.
class ChartPainter
{
public:
    ChartPainter(const ChartSpec& spec, const Theme& theme, const QRectF& bounds);

    const QRectF& plotArea() const { return m_area; }
    QPointF pixelOf(QPointF data) const;
    QPointF dataAt(QPointF pixel) const;
    double fractionAt(double pixelX) const { return (pixelX - m_area.left()) / m_area.width(); }

    /// Legend, axes and data.
    void paintPlot(QPainter& painter) const;
    /// What moves with the sliders and the mouse: guides, landmarks and the selection.
    void paintMarks(QPainter& painter) const;
    void paintSelection(QPainter& painter, double fromPixel, double toPixel) const;
    void paintReadout(QPainter& painter, QPointF mouse) const;

private:
    void paintAxes(QPainter& painter) const;
    void paintGuide(QPainter& painter, const Guide& guide, std::vector<QRectF>& takenByLabels) const;
    void paintLegendMark(QPainter& painter, QPointF centre, const QColor& color, LegendEntry::Mark mark) const;

    const ChartSpec& m_spec;
    const Theme& m_theme;
    QRectF m_bounds;
    QRectF m_area;
    std::vector<QPointF> m_legendPlaces;
};

} // namespace cachescope
