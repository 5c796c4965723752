#include "ui/features/programs/processor_pages.h"

#include "engine/core/humanize.h"
#include "engine/features/programs/processor_advice.h"
#include "ui/charts/chart_layout.h"
#include "ui/common/text.h"
#include "ui/features/programs/byte_strip_view.h"
#include "ui/features/programs/finding_texts.h"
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

/// The first finding in full and the others by name. With no diagnosis, where the misses are.
QString leadFor(const ProcessorFindings& findings)
{
    const std::optional<Diagnoses> diagnoses = Diagnoses::of(findings);
    if (!diagnoses)
        return toQt(adviceFor(findings));
    const std::vector<CostlyLine>& lines = diagnoses->latest().lines;
    QStringList sentences;
    if (lines.empty() || diagnoses->isComparison())
        sentences.append(capitalized(diagnoses->summary()));
    if (!lines.empty())
        sentences.append(withoutBackticks(lines.front().advice()));
    QStringList others;
    for (std::size_t at = 1; at < lines.size() && !diagnoses->isComparison(); ++at)
        others.append(toQt(lines[at].location + " (" + titleOf(lines[at].cause) + ", ≈"
                           + roundedPercent(lines[at].costShare) + ')'));
    if (!others.isEmpty())
        sentences.append("Other findings: " + others.join(", ") + '.');
    return sentences.join(' ');
}

/// The sentences go on the left, and the strip and the evidence on the right.
void paintFinding(PagePainter& page, QRectF& room, const DiagnosisRow& row, bool isComparison)
{
    const Theme& theme = page.context().theme;
    const auto& [observation, cure, outlook, strip] = row.line->prescription;
    page.painter().fillRect(QRectF(room.topLeft(), QSizeF(room.width(), 1)), theme.border);
    room.setTop(room.top() + PagePainter::gap / 2);
    QRectF left(room.topLeft(), QSizeF(room.width() / 2 - PagePainter::gap, room.height()));
    QRectF right = room.adjusted(room.width() / 2 + PagePainter::gap, 0, 0, 0);
    page.paintText(left, headingOf(row, isComparison), 16, theme.text, true);
    page.paintText(left, withoutBackticks(observation), 14, theme.text);
    page.paintText(left, withoutBackticks(cure), 14, theme.accent);
    page.paintText(left, toQt(outlook), 14, theme.text);
    if (!strip.parts.empty()) {
        page.painter().setFont(chartFont(12));
        paintByteStrip(page.painter(), right, strip, theme);
        right.setTop(right.top() + byteStripHeight(page.painter().font()) + 4);
    }
    QStringList measures;
    for (const auto& [measure, value] : evidenceOf(*row.line))
        measures.append(measure + ": " + value + '.');
    if (!row.line->libraryLines.empty())
        measures.append("Most misses in a library: " + libraryLineText(row.line->libraryLines.front(), *row.line)
                        + '.');
    page.paintText(right, measures.join(' '), 12, theme.mutedText);
    room.setTop(std::max(left.top(), right.top()) + PagePainter::gap / 2);
}

} // namespace

void paintFindings(PagePainter& page)
{
    const auto& [scene, options, theme] = page.context();
    QRectF room = page.content();
    page.paintHeading(room, "Findings: " + toQt(scene.title()), toQt(processorSettings(scene)));
    const auto findings = ProcessorFindings::of(scene);
    const auto diagnoses = findings ? Diagnoses::of(*findings) : std::nullopt;
    if (!diagnoses)
        return page.paintText(room, page.context().waitingText(processorDiagnosisTopic), 13, theme.mutedText);
    std::string notes(howCostsAreEstimated);
    for (const std::string& note : diagnoses->latest().notes)
        notes += ' ' + asSentence(note).toStdString();
    page.paintFootnotes(room, notes);
    page.paintText(room, capitalized(diagnoses->summary()), 15, theme.text);
    room.setTop(room.top() + PagePainter::gap / 2);
    constexpr double roomForFinding = 150;
    std::size_t left = diagnoses->rows().size();
    for (const DiagnosisRow& row : diagnoses->rows()) {
        if (room.height() < roomForFinding && left < diagnoses->rows().size())
            return page.paintText(room,
                                  toQt(counted(left, "more finding")) + " did not fit; the CSV export has them all.",
                                  12, theme.mutedText);
        paintFinding(page, room, row, diagnoses->isComparison());
        --left;
    }
}

void paintProcessor(PagePainter& page)
{
    const auto& [scene, options, theme] = page.context();
    QRectF room = page.content();
    page.paintHeading(room, "Processor caches: " + toQt(scene.title()), toQt(processorSettings(scene)));
    page.paintFootnotes(room);
    const auto findings = ProcessorFindings::of(scene, options.choices.get<ProcessorChoice>());
    if (!findings)
        return page.paintText(room, page.context().waitingText(processorMissesTopic), 13, theme.mutedText);
    page.paintText(room, leadFor(*findings), 15, theme.text);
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
    page.paintText(room, findings ? leadFor(*findings) : page.context().waitingText(realCacheTopic), 13, theme.text);
    if (findings)
        paintProcessorTables(page, room, *findings, 3, 17);
    room.setTop(room.top() + PagePainter::gap / 2);
    page.paintText(room, "In fully associative caches", 14, theme.text, true);
    return true;
}

} // namespace cachescope
