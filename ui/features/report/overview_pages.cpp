#include "ui/features/report/overview_pages.h"

#include "engine/core/humanize.h"
#include "engine/features/policy_panel/server_answer.h"
#include "ui/charts/chart_layout.h"
#include "ui/common/text.h"
#include "ui/features/over_time/time_charts.h"
#include "ui/features/overview/curves_chart.h"
#include "ui/features/overview/histogram_chart.h"
#include "ui/policy_panel/policy_columns.h"
#include "ui/tabs/feature.h"

#include <QPainter>

namespace cachescope {
namespace {

ChartMaker secondChartFor(const Scene& scene)
{
    for (const Feature& feature : allFeatures()) {
        if (!feature.inPlaceOfHistogram.empty() && exhibitNamed(feature.inPlaceOfHistogram).appliesTo(scene))
            return exhibitNamed(feature.inPlaceOfHistogram).chart;
    }
    return histogramChart;
}

void paintPolicyTable(PagePainter& page, QRectF& room, const std::vector<PolicyColumn>& columns, double rowHeight)
{
    const auto& [scene, options, theme] = page.context();
    const QFont font = chartFont(static_cast<int>(std::clamp(rowHeight - 3, 6.0, 12.0)));
    double nameWidth = 90;
    for (const Policy& policy : scene.policies())
        nameWidth = std::max(nameWidth, QFontMetricsF(font).horizontalAdvance(toQt(policy.title())) + 18);
    const double width = (room.width() - nameWidth) / static_cast<double>(columns.size() - 1);
    const auto paintCell = [&](std::size_t column, const QString& text) {
        const QRectF box = column == 0 ? QRectF(room.left() + 15, room.top(), nameWidth, rowHeight)
                                       : QRectF(room.left() + nameWidth + width * static_cast<double>(column - 1),
                                                room.top(), width, rowHeight);
        page.painter().drawText(
            box,
            Qt::AlignVCenter | Qt::TextDontClip
                | (column == 0 || columns[column] == PolicyColumn::MissesAtA ? Qt::AlignLeft : Qt::AlignRight),
            text);
        return box;
    };
    page.painter().setFont(font);
    page.painter().setPen(page.context().theme.mutedText);
    for (std::size_t column = 0; column < columns.size(); ++column)
        paintCell(column, policyHeader(columns[column], scene).text);
    room.setTop(room.top() + rowHeight);
    page.painter().fillRect(QRectF(room.left(), room.top() - 1, room.width(), 1), theme.border);

    const std::vector<PolicyRow> rows = policyRowsOf(scene);
    page.painter().setPen(theme.text);
    for (const PolicyRow& row : rows) {
        const QColor color = page.context().pens().color(row.policy);
        page.painter().fillRect(QRectF(room.left(), room.top() + rowHeight / 2 - 4, 9, 8), color);
        for (std::size_t column = 0; column < columns.size(); ++column) {
            const PolicyCell cell = policyCell(columns[column], row, scene, decimalsFor(rows));
            if (cell.bar) {
                const QRectF box = paintCell(column, {}).adjusted(-4, 2, 8, -2);
                page.painter().fillRect(QRectF(box.topLeft(), QSizeF(box.width() * *cell.bar, box.height())),
                                        blend(color, theme.surface, 0.7));
            }
            paintCell(column, cell.text);
        }
        room.setTop(room.top() + rowHeight);
    }
    room.setTop(room.top() + rowHeight / 2);
}

void paintPolicyTables(PagePainter& page, QRectF& room, double tableHeight)
{
    const Scene& scene = page.context().scene;
    PolicyTableColumns tables = policyTableColumns(scene);
    // A wide page has room for all columns in one table.
    for (std::size_t i = 1; i < tables.size() && room.width() > 600; ++i) {
        if (!tables[i].empty() && tables[0].size() + tables[i].size() <= 10) {
            tables[0].insert(tables[0].end(), tables[i].begin() + 1, tables[i].end());
            tables[i].clear();
        }
    }
    const auto count =
        std::count_if(tables.begin(), tables.end(), [](const auto& columns) { return !columns.empty(); });
    const double rows = static_cast<double>(count) * (static_cast<double>(scene.policies().size()) + 1.5);
    for (const std::vector<PolicyColumn>& columns : tables) {
        if (!columns.empty())
            paintPolicyTable(page, room, columns, std::min(24.0, tableHeight / rows));
    }
    page.paintText(room, capitalized(serverAnswerOf(scene)), 13, page.context().theme.text);
    page.paintText(room, toQt(summaryOf(scene)), 13, page.context().theme.text);
    QStringList notes;
    if (!scene.isComparison())
        notes.append("Gap: " + policyHeader(PolicyColumn::Gap, scene).detail.replace(0, 1, 'p') + '.');
    if (const auto& latencies = scene.view().latencies)
        notes.append(toQt("Latency: " + shortDuration(latencies->hit.count()) + " a hit, "
                          + shortDuration(latencies->miss.count()) + " a miss."));
    notes << "≈ marks an estimate." << policyTableNote(scene);
    page.paintText(room, notes.join(' '), 11, page.context().theme.mutedText);
}

} // namespace

void paintDashboard(PagePainter& page)
{
    QRectF room = page.content();
    page.paintHeading(room, toQt(page.context().scene.title()), toQt(page.context().scene.settings()));
    page.paintFootnotes(room, overviewWarnings(page.context().scene));
    constexpr double sideWidth = 390;
    const double upper = room.height() * 0.55;
    QRectF side(room.right() - sideWidth, room.top(), sideWidth, room.height());
    page.paintText(side, "Policies", 14, page.context().theme.text, true);
    paintPolicyTables(page, side, room.height() - 190);
    page.paintTitledChart({room.left(), room.top(), room.width() - sideWidth - PagePainter::gap, upper}, curvesChart);

    // The lower charts take the full width, unless the tables reach down beside them.
    const double top = room.top() + upper + PagePainter::gap / 2;
    const double half = (room.width() - (side.top() > top ? sideWidth + PagePainter::gap : 0) - PagePainter::gap) / 2;
    page.paintTitledChart({room.left(), top, half, room.bottom() - top}, secondChartFor(page.context().scene));
    page.paintTitledChart({room.left() + half + PagePainter::gap, top, half, room.bottom() - top}, workingSetChart);
}

void paintReport(PagePainter& page)
{
    QRectF room =
        page.content().adjusted(PagePainter::margin, PagePainter::margin, -PagePainter::margin, -PagePainter::margin);
    page.paintHeading(room, "Cache analysis of " + toQt(page.context().scene.title()),
                      toQt(page.context().scene.settings()));
    page.paintFootnotes(room, overviewWarnings(page.context().scene));
    bool hasSection = false;
    for (const Feature& feature : allFeatures())
        hasSection = (feature.remark.paintInReport && feature.remark.paintInReport(page, room)) || hasSection;
    paintPolicyTables(page, room, room.height() * (hasSection ? 0.22 : 0.36));
    room.setTop(room.top() + PagePainter::gap / 2);
    const bool hasRoomToStack = room.height() > 660;
    const double upper = room.height() * (hasRoomToStack ? 0.42 : 0.55);
    page.paintTitledChart({room.topLeft(), QSizeF(room.width(), upper)}, curvesChart);
    room.setTop(room.top() + upper + PagePainter::gap / 2);
    const QSizeF each =
        hasRoomToStack ? QSizeF(room.width(), room.height() / 2) : QSizeF(room.width() / 2, room.height());
    page.paintTitledChart({room.topLeft(), each}, secondChartFor(page.context().scene));
    page.paintTitledChart({room.bottomRight() - QPointF(each.width(), each.height()), each}, workingSetChart);
}

} // namespace cachescope
