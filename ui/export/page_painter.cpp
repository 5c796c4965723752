#include "ui/export/page_painter.h"

#include "engine/core/humanize.h"
#include "engine/features/programs/processor_advice.h"
#include "engine/features/stores/store_rules.h"
#include "engine/session/messages/setting_names.h"
#include "ui/charts/marker_painter.h"
#include "ui/charts/plot_scene.h"
#include "ui/common/text.h"

#include <QPainter>

namespace cachescope {
namespace {

constexpr int wrapped = Qt::TextWordWrap | Qt::AlignTop;

/// A store's reuse distances say less than why it misses.
ChartMaker secondChartFor(const Scene& scene)
{
    return isStore(scene.info()) ? missCausesChart : histogramChart;
}

} // namespace

PagePainter::PagePainter(QPainter& painter, const ChartContext& context, QSizeF page)
    : m_painter(painter)
    , m_context(context)
    , m_content(QRectF(QPointF(), page).adjusted(margin, margin - 4, -margin, 8 - margin))
{
    m_painter.fillRect(QRectF(QPointF(), page), Qt::white);
    m_painter.setRenderHint(QPainter::Antialiasing);
}

void PagePainter::paintFigure(const Exhibit& exhibit)
{
    const Scene& scene = m_context.scene;
    const ChartSpec spec = exhibit.chart(m_context);
    const bool isOfProcessor = exhibit.topic == &processorTopic;
    const bool marksSelection = spec.isOverTime && scene.view().selection;
    QRectF room = m_content;
    paintHeading(room, spec.title + ": " + toQt(scene.title()),
                 toQt(isOfProcessor ? scene.processorSettings() : scene.settings())
                     + (marksSelection ? " (marked; this chart runs through the whole trace)" : ""));
    paintFootnotes(room, isOfProcessor ? std::string(whatIsNotModelled)
                                       : (exhibit.chart == curvesChart ? whereCurvesMislead(scene) : ""));
    paintChart(room, spec);
}

void PagePainter::paintDashboard()
{
    QRectF room = m_content;
    paintHeading(room, toQt(m_context.scene.title()), toQt(m_context.scene.settings()));
    paintFootnotes(room, whereCurvesMislead(m_context.scene));
    constexpr double sideWidth = 390;
    const double upper = room.height() * 0.55;
    QRectF side(room.right() - sideWidth, room.top(), sideWidth, room.height());
    paintText(side, "Policies", 14, m_context.theme.text, true);
    paintFindings(side, room.height() - 190);
    paintTitledChart({room.left(), room.top(), room.width() - sideWidth - gap, upper}, curvesChart);

    // The lower charts take the full width, unless the tables reach down beside them.
    const double top = room.top() + upper + gap / 2;
    const double half = (room.width() - (side.top() > top ? sideWidth + gap : 0) - gap) / 2;
    paintTitledChart({room.left(), top, half, room.bottom() - top}, secondChartFor(m_context.scene));
    paintTitledChart({room.left() + half + gap, top, half, room.bottom() - top}, workingSetChart);
}

void PagePainter::paintReport()
{
    QRectF room = m_content.adjusted(margin, margin, -margin, -margin);
    paintHeading(room, "Cache analysis of " + toQt(m_context.scene.title()), toQt(m_context.scene.settings()));
    paintFootnotes(room, whereCurvesMislead(m_context.scene));
    const auto processor = ProcessorFindings::of(m_context.scene, m_context.options.processor);
    if (processor) {
        paintText(room, "In the processor's caches", 14, m_context.theme.text, true);
        paintText(room, toQt(adviceFor(*processor)), 13, m_context.theme.text);
        paintProcessorTables(room, *processor, 3, 17);
        room.setTop(room.top() + gap / 2);
        paintText(room, "In fully associative caches", 14, m_context.theme.text, true);
    }
    paintFindings(room, room.height() * (processor ? 0.22 : 0.36));
    room.setTop(room.top() + gap / 2);
    const bool hasRoomToStack = room.height() > 660;
    const double upper = room.height() * (hasRoomToStack ? 0.42 : 0.55);
    paintTitledChart({room.topLeft(), QSizeF(room.width(), upper)}, curvesChart);
    room.setTop(room.top() + upper + gap / 2);
    const QSizeF each =
        hasRoomToStack ? QSizeF(room.width(), room.height() / 2) : QSizeF(room.width() / 2, room.height());
    paintTitledChart({room.topLeft(), each}, secondChartFor(m_context.scene));
    paintTitledChart({room.bottomRight() - QPointF(each.width(), each.height()), each}, workingSetChart);
}

void PagePainter::paintText(QRectF& room, const QString& text, int pixelSize, const QColor& color, bool bold)
{
    if (text.isEmpty())
        return;
    m_painter.setFont(chartFont(pixelSize, bold));
    m_painter.setPen(color);
    QRectF used;
    m_painter.drawText(room, wrapped, text, &used);
    room.setTop(used.bottom() + 3);
}

void PagePainter::paintHeading(QRectF& room, const QString& title, const QString& settings)
{
    const Scene& scene = m_context.scene;
    paintText(room, QFontMetricsF(chartFont(18, true)).elidedText(title, Qt::ElideMiddle, room.width() - 4), 18,
              m_context.theme.text, true);
    paintText(room, toQt(scene.description()), 12, m_context.theme.mutedText);
    paintText(room, settings, 12, m_context.theme.mutedText);
    room.setTop(room.top() + 8);
}

void PagePainter::paintFootnotes(QRectF& room, const std::string& first)
{
    QStringList notes = first.empty() ? QStringList() : QStringList(toQt(first));
    for (const Subject& subject : m_context.scene.subjects()) {
        for (const auto* remarks : {&subject.info().warnings, &subject.info().notes}) {
            for (const std::string& remark : *remarks)
                notes.append(asSentence(remark));
        }
        if (const std::string hint = playbackHint(subject.info(), Audience::Window); !hint.empty())
            notes.append(asSentence(hint));
        if (subject.results().tasksLeft > 0)
            notes.append("The curves were still being refined; those marked ≈ are drafts.");
    }
    notes.removeDuplicates();
    if (notes.isEmpty())
        return;
    const double height = QFontMetricsF(chartFont(10)).boundingRect(room, wrapped, notes.join(' ')).height();
    QRectF foot(room.left(), room.bottom() - height, room.width(), height + margin / 2);
    room.setBottom(foot.top() - 4);
    paintText(foot, notes.join(' '), 10, m_context.theme.mutedText);
}

void PagePainter::paintFindings(QRectF& room, double tableHeight)
{
    const Scene& scene = m_context.scene;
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
            paintTable(room, columns, std::min(24.0, tableHeight / rows));
    }
    paintText(room, toQt(summaryOf(scene)), 13, m_context.theme.text);
    QStringList notes;
    if (!scene.isComparison())
        notes.append("Gap: " + policyHeader(PolicyColumn::Gap, scene).detail.replace(0, 1, 'p') + '.');
    if (const auto& latencies = scene.view().latencies)
        notes.append(toQt("Latency: " + shortDuration(latencies->hit.count()) + " a hit, "
                          + shortDuration(latencies->miss.count()) + " a miss."));
    notes << "≈ marks an estimate." << policyTableNote(scene);
    paintText(room, notes.join(' '), 11, m_context.theme.mutedText);
}

void PagePainter::paintTable(QRectF& room, const std::vector<PolicyColumn>& columns, double rowHeight)
{
    const auto& [scene, options, theme] = m_context;
    const QFont font = chartFont(static_cast<int>(std::clamp(rowHeight - 3, 6.0, 12.0)));
    double nameWidth = 90;
    for (const Policy& policy : scene.policies())
        nameWidth = std::max(nameWidth, QFontMetricsF(font).horizontalAdvance(toQt(policy.title())) + 18);
    const double width = (room.width() - nameWidth) / static_cast<double>(columns.size() - 1);
    const auto paintCell = [&](std::size_t column, const QString& text) {
        const QRectF box = column == 0 ? QRectF(room.left() + 15, room.top(), nameWidth, rowHeight)
                                       : QRectF(room.left() + nameWidth + width * static_cast<double>(column - 1),
                                                room.top(), width, rowHeight);
        m_painter.drawText(
            box,
            Qt::AlignVCenter | Qt::TextDontClip
                | (column == 0 || columns[column] == PolicyColumn::MissesAtA ? Qt::AlignLeft : Qt::AlignRight),
            text);
        return box;
    };
    m_painter.setFont(font);
    m_painter.setPen(m_context.theme.mutedText);
    for (std::size_t column = 0; column < columns.size(); ++column)
        paintCell(column, policyHeader(columns[column], scene).text);
    room.setTop(room.top() + rowHeight);
    m_painter.fillRect(QRectF(room.left(), room.top() - 1, room.width(), 1), theme.border);

    const std::vector<PolicyRow> rows = policyRowsOf(scene);
    m_painter.setPen(theme.text);
    for (const PolicyRow& row : rows) {
        const QColor color = m_context.pens().color(row.policy);
        m_painter.fillRect(QRectF(room.left(), room.top() + rowHeight / 2 - 4, 9, 8), color);
        for (std::size_t column = 0; column < columns.size(); ++column) {
            const PolicyCell cell = policyCell(columns[column], row, scene, decimalsFor(rows));
            if (cell.bar) {
                const QRectF box = paintCell(column, {}).adjusted(-4, 2, 8, -2);
                m_painter.fillRect(QRectF(box.topLeft(), QSizeF(box.width() * *cell.bar, box.height())),
                                   blend(color, theme.surface, 0.7));
            }
            paintCell(column, cell.text);
        }
        room.setTop(room.top() + rowHeight);
    }
    room.setTop(room.top() + rowHeight / 2);
}

void PagePainter::paintChart(const QRectF& room, const ChartSpec& spec)
{
    PlotScene().paint(m_painter, spec, m_context.theme, room);
    MarkerPainter(spec, m_context.theme, room).paintMarkers(m_painter);
}

void PagePainter::paintTitledChart(QRectF room, ChartMaker chart)
{
    const ChartSpec spec = chart(m_context);
    paintText(room, spec.title, 14, m_context.theme.text, true);
    paintChart(room, spec);
}

} // namespace cachescope
