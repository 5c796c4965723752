#pragma once

#include "ui/charts/chart_spec.h"

#include <QFont>

namespace cachescope {

inline constexpr double chartLineHeight = 17;

/// Sized in pixels, so that it is the same on screen, in an image and on a page.
QFont chartFont(int pixelSize = 12, bool bold = false);
/// In the chart font. For the GUI thread only.
double chartTextWidth(const QString& text, bool bold = false);

/// Where the parts of one chart go in a rectangle, and which ticks have room. `plot` must outlive it.
class ChartLayout
{
public:
    struct Label
    {
        QString text;
        QPointF centre;

        bool operator==(const Label&) const = default;
    };

    struct PlacedTick
    {
        QString label;
        /// Whole pixels from the low end of the axis, for a crisp grid.
        double offset = 0;
        /// How far the label would reach beyond the chart, if it were centred.
        double overhang = 0;

        bool operator==(const PlacedTick&) const = default;
    };

    ChartLayout(const Plot& plot, const QRectF& bounds);

    const QRectF& bounds() const { return m_bounds; }
    /// The edges run through the middle of pixels, so that lines along them are crisp.
    const QRectF& plotArea() const { return m_area; }
    QPointF pixelOf(QPointF data) const;
    QPointF dataAt(QPointF pixel) const;
    double fractionAt(double pixelX) const { return (pixelX - m_area.left()) / m_area.width(); }

    /// One for each entry of the legend, with room for its mark to the left.
    const std::vector<Label>& legendLabels() const { return m_legend; }
    /// By rising value.
    std::vector<PlacedTick> ticks(Qt::Orientation orientation) const;
    Label title(Qt::Orientation orientation) const;

private:
    const Plot& m_plot;
    QRectF m_bounds;
    QRectF m_area;
    std::vector<Label> m_legend;
};

} // namespace cachescope
