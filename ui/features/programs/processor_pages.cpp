#include "ui/features/programs/processor_pages.h"

#include "engine/features/programs/processor_advice.h"
#include "ui/charts/chart_layout.h"
#include "ui/common/text.h"
#include "ui/features/programs/miss_tables.h"
#include "ui/features/programs/own_reuse_chart.h"
#include "ui/features/programs/ways_chart.h"

#include <QPainter>

namespace cachescope {
namespace {

/// With no `barsTitle`, the bars have their legend.
void paintMissTable(PagePainter& page, QRectF& room, const MissTable& table, double rowHeight, const QString& barsTitle)
{
    const Theme& theme = page.context().theme;
    page.painter().setFont(chartFont(rowHeight < 20 ? 11 : 12));
    const QFontMetricsF metrics(page.painter().font());
    const double barsWidth = classLegendWidth(page.painter().font());
    std::vector<double> widths;
    for (const MissTable::Column& column : table.columns) {
        double width = metrics.horizontalAdvance(column.title);
        for (const MissTable::Row& row : table.rows)
            width = std::max(width, metrics.horizontalAdvance(row.cells[widths.size()].text));
        widths.push_back(width + PagePainter::gap);
    }
    widths = table.fittedWidths(widths, room.width() - barsWidth);
    const double spare = std::max(0.0, room.width() - barsWidth - std::reduce(widths.begin(), widths.end()));

    const auto paintRow = [&](const QColor& color, const auto& textAt) {
        page.painter().setPen(color);
        QRectF box(room.topLeft(), QSizeF(0, rowHeight));
        for (std::size_t column = 0; column < widths.size(); ++column) {
            box = {box.topRight(), QSizeF(widths[column] + spare / static_cast<double>(widths.size()), rowHeight)};
            const bool isText = table.columns[column].isText;
            page.painter().drawText(
                box.adjusted(0, 0, 2 - PagePainter::gap, 0),
                Qt::AlignVCenter | Qt::TextDontClip | (isText ? Qt::AlignLeft : Qt::AlignRight),
                metrics.elidedText(textAt(column), Qt::ElideMiddle, box.width() + 2 - PagePainter::gap));
        }
        room.setTop(box.bottom());
        return QRectF(room.right() - barsWidth, box.top(), barsWidth, rowHeight);
    };
    const QRectF heading = paintRow(theme.mutedText, [&](std::size_t column) { return table.columns[column].title; });
    if (barsTitle.isEmpty())
        paintClassLegend(page.painter(), heading, theme);
    else
        page.painter().drawText(heading, Qt::AlignVCenter, barsTitle);
    page.painter().fillRect(QRectF(room.left(), room.top() - 1, room.width(), 1), theme.border);
    for (const MissTable::Row& row : table.rows) {
        const QRectF box = paintRow(theme.text, [&](std::size_t column) { return row.cells[column].text; });
        row.bars.paint(page.painter(), box.adjusted(0, rowHeight / 7, 0, -rowHeight / 7), theme);
    }
    room.setTop(room.top() + 3);
}

void paintProcessorTables(PagePainter& page, QRectF& room, const ProcessorFindings& findings, std::size_t culprits,
                          double rowHeight)
{
    paintMissTable(page, room, MissTable::ofLevels(findings), rowHeight, "");
    page.paintText(room, (processorRemarks(findings.latest().processor) + ' ' + toQt(whatIsNotModelled)).trimmed(), 10,
                   page.context().theme.mutedText);
    if (const std::string omissions = findings.omissions(findings.grouping()); !omissions.empty())
        page.paintText(room, asSentence(omissions), 10, page.context().theme.mutedText);
    room.setTop(room.top() + rowHeight / 3);
    if (findings.has(Grouping::Line))
        paintMissTable(page, room, MissTable::ofCulprits(findings, findings.rows(culprits)), rowHeight,
                       toQt(titleOf(findings.level())) + " misses");
}

} // namespace

void paintProcessor(PagePainter& page)
{
    const auto& [scene, options, theme] = page.context();
    QRectF room = page.content();
    page.paintHeading(room, "Processor caches: " + toQt(scene.title()), toQt(processorSettings(scene)));
    page.paintFootnotes(room);
    const auto findings = ProcessorFindings::of(scene, options.choices.get<ProcessorChoice>());
    if (!findings)
        return page.paintText(room, page.context().waitingText(processorMissesTopic), 13, theme.mutedText);
    page.paintText(room, toQt(adviceFor(*findings)), 15, theme.text);
    room.setTop(room.top() + PagePainter::gap / 2);

    constexpr double rowHeight = 23;
    QRectF tables(room.topLeft(), QSizeF(room.width() * 0.57, room.height()));
    const double rows = room.height() / rowHeight - static_cast<double>(findings->levels().size()) - 5;
    paintProcessorTables(page, tables, *findings, static_cast<std::size_t>(std::clamp(rows, 1.0, 30.0)), rowHeight);
    const QRectF chart(tables.right() + 2 * PagePainter::gap, room.top(),
                       room.width() - tables.width() - 2 * PagePainter::gap, room.height() / 2);
    page.paintTitledChart(chart, waysChart);
    page.paintTitledChart(chart.translated(0, chart.height()), ownReuseChart);
}

bool paintProcessorInReport(PagePainter& page, QRectF& room)
{
    const auto& [scene, options, theme] = page.context();
    const auto findings = scene.covers(realCacheTopic)
                              ? ProcessorFindings::of(scene, options.choices.get<ProcessorChoice>())
                              : std::nullopt;
    const Failure* failure = scene.failureOf(realCacheTopic);
    if (!findings && !failure)
        return false;
    page.paintText(room, "In the processor's caches", 14, theme.text, true);
    page.paintText(room, findings ? toQt(adviceFor(*findings)) : page.context().waitingText(realCacheTopic), 13,
                   theme.text);
    if (findings)
        paintProcessorTables(page, room, *findings, 3, 17);
    room.setTop(room.top() + PagePainter::gap / 2);
    page.paintText(room, "In fully associative caches", 14, theme.text, true);
    return true;
}

} // namespace cachescope
