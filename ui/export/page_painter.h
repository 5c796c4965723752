#pragma once

#include "ui/export/exhibit.h"

class QPainter;

namespace cachescope {

/// Lays out a picture that stands alone in a report: each names its trace and its settings. The features' pages are
/// made of these parts.
class PagePainter
{
public:
    static constexpr double margin = 22;
    static constexpr double gap = 16;

    PagePainter(QPainter& painter, const ChartContext& context, QSizeF page);

    QPainter& painter() const { return m_painter; }
    const ChartContext& context() const { return m_context; }
    /// The page within its margins.
    QRectF content() const { return m_content; }

    /// A whole page with one chart.
    void paintFigure(const Exhibit& exhibit);

    /// Text and headings are painted at the top of `room`, and take what they use off it.
    void paintText(QRectF& room, const QString& text, int pixelSize, const QColor& color, bool bold = false);
    void paintHeading(QRectF& room, const QString& title, const QString& settings);
    /// At the bottom of `room`: `first`, and then the traces' warnings and notes.
    void paintFootnotes(QRectF& room, const std::string& first = {});
    void paintTitledChart(QRectF room, ChartMaker chart);

private:
    void paintChart(const QRectF& room, const ChartSpec& spec);

    QPainter& m_painter;
    const ChartContext& m_context;
    QRectF m_content;
};

} // namespace cachescope
