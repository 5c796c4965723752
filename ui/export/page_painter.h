#pragma once

#include "ui/export/exhibits.h"
#include "ui/features/programs/miss_tables.h"
#include "ui/policy_panel/policy_columns.h"

class QPainter;

namespace cachescope {

/// Lays out pictures that stand alone in a report: each names its trace and its settings.
class PagePainter
{
public:
    PagePainter(QPainter& painter, const ChartContext& context, QSizeF page);

    void paintFigure(const Exhibit& exhibit);
    void paintDashboard();
    void paintReport();
    void paintProcessor();
    void paintSteps();

private:
    static constexpr double margin = 22;
    static constexpr double gap = 16;

    /// These paint at the top of `room`, and take what they use off it.
    void paintText(QRectF& room, const QString& text, int pixelSize, const QColor& color, bool bold = false);
    void paintHeading(QRectF& room, const QString& title, const QString& settings);
    void paintTable(QRectF& room, const std::vector<PolicyColumn>& columns, double rowHeight);
    void paintFindings(QRectF& room, double tableHeight);
    /// With no title, the bars have their legend.
    void paintMissTable(QRectF& room, const MissTable& table, double rowHeight, const QString& barsTitle);
    void paintProcessorTables(QRectF& room, const ProcessorFindings& findings, std::size_t culprits, double rowHeight);

    void paintFootnotes(QRectF& room, const std::string& first = {});
    void paintChart(const QRectF& room, const ChartSpec& spec);
    void paintTitledChart(QRectF room, ChartMaker chart);

    QPainter& m_painter;
    const ChartContext& m_context;
    QRectF m_content;
};

} // namespace cachescope
