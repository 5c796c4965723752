#pragma once

#include "ui/charts/charts.h"
#include "ui/common/policy_columns.h"

class QPainter;

namespace cachescope {

/// Lays out pictures that stand alone in a report: each names its trace and its settings.
class PagePainter
{
public:
    PagePainter(QPainter& painter, const ChartContext& context, QSizeF page);

    void paintFigure(ChartMaker chart);
    void paintDashboard();
    void paintReport();

private:
    /// These paint at the top of `room`, and take what they use off it.
    void paintText(QRectF& room, const QString& text, int pixelSize, const QColor& color, bool bold = false);
    void paintHeading(QRectF& room, const QString& title, bool isOverTime);
    void paintTable(QRectF& room, const std::vector<PolicyColumn>& columns, double rowHeight);
    void paintFindings(QRectF& room, double tableHeight);

    void paintFootnotes(QRectF& room);
    void paintChart(const QRectF& room, const ChartSpec& spec);
    void paintTitledChart(QRectF room, ChartMaker chart);

    QPainter& m_painter;
    const ChartContext& m_context;
    QRectF m_content;
};

} // namespace cachescope
