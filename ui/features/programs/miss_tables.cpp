#include "ui/features/programs/miss_tables.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/features/programs/processor/presets.h"
#include "engine/features/programs/recording/short_names.h"
#include "ui/common/text.h"

#include <QPainter>

#include <numeric>

namespace cachescope {
namespace {

struct MissClassStyle
{
    const char* name;
    std::uint64_t MissCounts::*count;
    QColor Theme::*color;
};

constexpr auto classStyles = std::to_array<MissClassStyle>({{"Compulsory", &MissCounts::compulsory, &Theme::firstUse},
                                                            {"Capacity", &MissCounts::capacity, &Theme::miss},
                                                            {"Conflict", &MissCounts::conflict, &Theme::conflict}});
constexpr double swatchRoom = 11;
constexpr double legendGap = 7;

MissTable::Cell countCell(std::uint64_t count)
{
    return {toQt(groupedDigits(count)), static_cast<double>(count)};
}

MissTable::Cell rateCell(double rate)
{
    return {toQt(percent(rate, rate > 0 && rate < 0.01 ? 2 : 1)), rate};
}

MissTable::Cell changeCell(std::uint64_t before, std::uint64_t after)
{
    const double change = static_cast<double>(after) - static_cast<double>(before);
    if (before == after || before == 0)
        return {before == after ? "same" : "new", change};
    const double ratio = MissCounts::ratio(after, before);
    if (std::abs(ratio - 1) < 0.01)
        return {"within 1%", change};
    return {ratio >= 2 ? toQt(significant(ratio, 3)) + "×"
                       : (ratio < 1 ? "−" : "+") + toQt(percent(std::abs(ratio - 1), 0)),
            change};
}

MissTable::Cell titleCell(const Culprit& culprit)
{
    const std::string title = culprit.title();
    const bool isName = culprit.grouping != Grouping::Line && title.starts_with(culprit.name);
    return isName ? nameCell(culprit.name, title.substr(culprit.name.size())) : MissTable::Cell{toQt(title)};
}

void addComparison(MissTable::Row& row)
{
    const std::uint64_t before = row.bars.counts.front().misses();
    const std::uint64_t after = row.bars.counts.back().misses();
    row.cells.insert(row.cells.end(), {countCell(before), countCell(after), changeCell(before, after)});
}

std::uint64_t longestBarOf(const std::vector<MissCounts>& counts)
{
    return std::max(counts.front().misses(), counts.back().misses());
}

/// A draft's counts are rounded, so that their digits promise no more than a sample can tell.
MissTable markedFor(Coverage coverage, MissTable table)
{
    for (std::size_t column = 0; column < table.columns.size() && coverage != Coverage::Exact; ++column) {
        QString& title = table.columns[column].title;
        const bool isCount = QStringList{"References", "Misses", "Before", "After"}.contains(title);
        for (MissTable::Row& row : table.rows) {
            MissTable::Cell& cell = row.cells[column];
            if (coverage == Coverage::Draft && !table.columns[column].isText && !cell.text.isEmpty())
                cell.text = "≈" + (isCount ? toQt(shortCount(cell.value)) : cell.text);
            // Two runs that have come unequally far say nothing of a change.
            if (coverage == Coverage::Partial && title == "Change")
                cell = {};
        }
        if (coverage == Coverage::Partial && title == "Misses")
            title = "So far";
    }
    return table;
}

} // namespace

MissTable::Cell nameCell(const std::string& name, const std::string& suffix)
{
    return {toQt(shortName(name) + suffix), 0, toQt(name + suffix)};
}

QString coverageSuffix(Coverage coverage)
{
    return coverage == Coverage::Exact ? "" : (coverage == Coverage::Draft ? " (≈ draft)" : " (partial)");
}

QString ClassBars::description() const
{
    QStringList lines;
    for (const MissCounts& one : counts) {
        QStringList parts;
        for (const MissClassStyle& style : classStyles)
            parts.append(toQt(groupedDigits(one.*style.count)) + ' ' + QString(style.name).toLower());
        if (unknown == static_cast<std::size_t>(lines.size()))
            parts = {"not kept"};
        lines.append((counts.size() == 1 ? "" : (lines.isEmpty() ? "Before: " : "After: ")) + parts.join(", "));
    }
    return lines.join('\n');
}

void ClassBars::paint(QPainter& painter, const QRectF& box, const Theme& theme) const
{
    const double height = counts.size() == 1 ? box.height() : box.height() / 2 - 1;
    for (const MissCounts& one : counts) {
        QRectF part(box.left(), &one == counts.data() ? box.top() : box.bottom() - height, 0, height);
        for (const MissClassStyle& style : classStyles) {
            part = {part.topRight(), QSizeF(box.width() * MissCounts::ratio(one.*style.count, whole), height)};
            painter.fillRect(part, theme.*style.color);
            const QString share = toQt(percent(one.shareOfMisses(one.*style.count), 0));
            painter.setPen(qGray((theme.*style.color).rgb()) < 130 ? Qt::white : Qt::black);
            if (counts.size() == 1 && part.width() > painter.fontMetrics().horizontalAdvance(share) + 6)
                painter.drawText(part, Qt::AlignCenter | Qt::TextDontClip, share);
        }
    }
}

void paintClassLegend(QPainter& painter, const QRectF& box, const Theme& theme)
{
    QRectF room = box;
    painter.setPen(theme.mutedText);
    for (const MissClassStyle& style : classStyles) {
        painter.fillRect(QRectF(room.left(), room.center().y() - 4, 8, 8), theme.*style.color);
        room.setLeft(room.left() + swatchRoom);
        painter.drawText(room, Qt::AlignVCenter | Qt::TextDontClip, style.name);
        room.setLeft(room.left() + QFontMetricsF(painter.font()).horizontalAdvance(style.name) + legendGap);
    }
}

double classLegendWidth(const QFont& font)
{
    double width = -legendGap;
    for (const MissClassStyle& style : classStyles)
        width += swatchRoom + QFontMetricsF(font).horizontalAdvance(style.name) + legendGap;
    return width;
}

std::vector<double> MissTable::fittedWidths(std::vector<double> wanted, double room) const
{
    constexpr double narrowest = 40;
    for (double widest = room; widest > narrowest && std::reduce(wanted.begin(), wanted.end()) > room; widest -= 2) {
        for (std::size_t column = 0; column < wanted.size(); ++column)
            wanted[column] = columns[column].isText ? std::min(wanted[column], widest) : wanted[column];
    }
    return wanted;
}

MissTable MissTable::ofLevels(const ProcessorFindings& findings)
{
    MissTable table{{{"Level", true}, {"Geometry", true}, {"References"}, {"Misses"}, {"Miss rate"}}};
    if (findings.isComparison())
        table.columns = {{"Level", true}, {"Geometry", true}, {"Before"}, {"After"}, {"Change"}};
    for (const Level level : findings.levels()) {
        const std::vector<MissCounts> totals = findings.totalsAt(level);
        const Geometry geometry = findings.latest().processor.levels[level].value_or(Geometry());
        Row& row = table.rows.emplace_back(
            Row{{{toQt(titleOf(level))}, {toQt(geometry.describe(level))}}, {totals, longestBarOf(totals)}});
        if (findings.isComparison())
            addComparison(row);
        else
            row.cells.insert(row.cells.end(), {countCell(totals[0].references), countCell(totals[0].misses()),
                                               rateCell(totals[0].missRate())});
    }
    return markedFor(findings.coverage(), std::move(table));
}

MissTable MissTable::ofCulprits(const ProcessorFindings& findings, const std::vector<CulpritRow>& culprits)
{
    const Grouping grouping = findings.grouping();
    const bool hasSymbols = findings.has(Grouping::Function);
    const bool hasFunction = hasSymbols && grouping == Grouping::Line;
    const bool hasVariable = hasSymbols && grouping != Grouping::Variable && !findings.isComparison()
                             && findings.level() == findings.latest().processor.firstDataLevel();
    MissTable table{
        {{PerGrouping<const char*>{{hasSymbols ? "Line" : "Instruction", "Function", "Variable"}}[grouping], true}}};
    if (hasFunction)
        table.columns.push_back({"Function", true});
    if (hasVariable)
        table.columns.push_back({"Mostly on", true});
    if (findings.isComparison())
        table.columns.insert(table.columns.end(), {{"Before"}, {"After"}, {"Change"}});
    else
        table.columns.insert(table.columns.end(), {{"Misses"}, {"Share"}});

    const MissCounts all = findings.totalsAt(findings.level()).back();
    for (const CulpritRow& culprit : culprits) {
        Row& row = table.rows.emplace_back(
            Row{{titleCell(culprit.culprit)}, {culprit.counts, longestBarOf(culprits.front().counts)}});
        if (hasFunction)
            row.cells.push_back(nameCell(culprit.culprit.name, culprit.culprit.functionSuffix()));
        if (hasVariable)
            row.cells.push_back(nameCell(culprit.mainVariable));
        const std::uint64_t misses = culprit.counts.back().misses();
        if (findings.isComparison())
            addComparison(row);
        else
            row.cells.insert(row.cells.end(), {countCell(misses), rateCell(all.shareOfMisses(misses))});
        if (culprit.unknownIn) {
            // The last three cells are before, after and the change.
            row.cells[row.cells.size() - 3 + *culprit.unknownIn] = {"not kept"};
            row.cells.back() = {};
            row.bars.unknown = culprit.unknownIn;
        }
    }
    return markedFor(findings.coverage(), std::move(table));
}

QString processorRemarks(const Processor& processor)
{
    QStringList remarks;
    if (const Preset* preset = presetOf(processor); preset && !preset->guesses.empty())
        remarks.append(asSentence(preset->guesses));
    if (processor.rules != Rules::Cachegrind)
        remarks.append("Counted by the " + toQt(wordAmong(processor.rules, rulesNames)) + " rules.");
    return remarks.join(' ');
}

} // namespace cachescope
