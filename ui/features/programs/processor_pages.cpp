// The part of PagePainter that is about a processor.

#include "engine/features/programs/processor_advice.h"
#include "ui/charts/chart_layout.h"
#include "ui/common/text.h"
#include "ui/export/page_painter.h"

#include <QPainter>

#include <numeric>

namespace cachescope {

void PagePainter::paintProcessor()
{
    const auto& [scene, options, theme] = m_context;
    QRectF room = m_content;
    paintHeading(room, "Processor caches: " + toQt(scene.title()), toQt(scene.processorSettings()));
    paintFootnotes(room);
    const auto findings = ProcessorFindings::of(scene, options.processor);
    if (!findings)
        return paintText(room, m_context.processorWaitingText(), 13, theme.mutedText);
    paintText(room, toQt(adviceFor(*findings)), 15, theme.text);
    room.setTop(room.top() + gap / 2);

    constexpr double rowHeight = 23;
    QRectF tables(room.topLeft(), QSizeF(room.width() * 0.57, room.height()));
    const double rows = room.height() / rowHeight - static_cast<double>(findings->levels().size()) - 5;
    paintProcessorTables(tables, *findings, static_cast<std::size_t>(std::clamp(rows, 1.0, 30.0)), rowHeight);
    const QRectF chart(tables.right() + 2 * gap, room.top(), room.width() - tables.width() - 2 * gap,
                       room.height() / 2);
    paintTitledChart(chart, waysChart);
    paintTitledChart(chart.translated(0, chart.height()), ownReuseChart);
}

void PagePainter::paintProcessorTables(QRectF& room, const ProcessorFindings& findings, std::size_t culprits,
                                       double rowHeight)
{
    paintMissTable(room, MissTable::ofLevels(findings), rowHeight, "");
    paintText(room, (processorRemarks(findings.latest().processor) + ' ' + toQt(whatIsNotModelled)).trimmed(), 10,
              m_context.theme.mutedText);
    room.setTop(room.top() + rowHeight / 3);
    if (findings.has(Grouping::Line))
        paintMissTable(room, MissTable::ofCulprits(findings, findings.rows(culprits)), rowHeight,
                       toQt(titleOf(findings.level())) + " misses");
}

void PagePainter::paintMissTable(QRectF& room, const MissTable& table, double rowHeight, const QString& barsTitle)
{
    const Theme& theme = m_context.theme;
    m_painter.setFont(chartFont(rowHeight < 20 ? 11 : 12));
    const QFontMetricsF metrics(m_painter.font());
    const double barsWidth = classLegendWidth(m_painter.font());
    std::vector<double> widths;
    for (const MissTable::Column& column : table.columns) {
        double width = metrics.horizontalAdvance(column.title);
        for (const MissTable::Row& row : table.rows)
            width = std::max(width, metrics.horizontalAdvance(row.cells[widths.size()].text));
        widths.push_back(width + gap);
    }
    widths = table.fittedWidths(widths, room.width() - barsWidth);
    const double spare = std::max(0.0, room.width() - barsWidth - std::reduce(widths.begin(), widths.end()));

    const auto paintRow = [&](const QColor& color, const auto& textAt) {
        m_painter.setPen(color);
        QRectF box(room.topLeft(), QSizeF(0, rowHeight));
        for (std::size_t column = 0; column < widths.size(); ++column) {
            box = {box.topRight(), QSizeF(widths[column] + spare / static_cast<double>(widths.size()), rowHeight)};
            const bool isText = table.columns[column].isText;
            m_painter.drawText(box.adjusted(0, 0, 2 - gap, 0),
                               Qt::AlignVCenter | Qt::TextDontClip | (isText ? Qt::AlignLeft : Qt::AlignRight),
                               metrics.elidedText(textAt(column), Qt::ElideMiddle, box.width() + 2 - gap));
        }
        room.setTop(box.bottom());
        return QRectF(room.right() - barsWidth, box.top(), barsWidth, rowHeight);
    };
    const QRectF heading = paintRow(theme.mutedText, [&](std::size_t column) { return table.columns[column].title; });
    if (barsTitle.isEmpty())
        paintClassLegend(m_painter, heading, theme);
    else
        m_painter.drawText(heading, Qt::AlignVCenter, barsTitle);
    m_painter.fillRect(QRectF(room.left(), room.top() - 1, room.width(), 1), theme.border);
    for (const MissTable::Row& row : table.rows) {
        const QRectF box = paintRow(theme.text, [&](std::size_t column) { return row.cells[column].text; });
        row.bars.paint(m_painter, box.adjusted(0, rowHeight / 7, 0, -rowHeight / 7), theme);
    }
    room.setTop(room.top() + 3);
}

} // namespace cachescope
