#pragma once

#include "engine/features/programs/processor_findings.h"
#include "ui/common/theme.h"

#include <QFont>
#include <QRectF>

class QFont;
class QPainter;

namespace cachescope {

/// Misses stacked by class: one bar for each subject.
struct ClassBars
{
    std::vector<MissCounts> counts;
    /// The number of misses that a bar of full width stands for.
    std::uint64_t whole = 0;
    /// The subject whose counts were not kept.
    std::optional<std::size_t> unknown = {};

    /// "12 compulsory, 0 capacity, 80 conflict"
    QString description() const;
    void paint(QPainter& painter, const QRectF& box, const Theme& theme) const;
};

/// Paints the three classes' names with their colours, where a header would stand.
void paintClassLegend(QPainter& painter, const QRectF& box, const Theme& theme);
double classLegendWidth(const QFont& font);

/// A table about a processor, as plain data from which the window and the exports draw. The bars come last, if
/// its rows have counts.
struct MissTable
{
    struct Column
    {
        QString title;
        bool isText = false;
    };

    struct Cell
    {
        QString text;
        double value = 0;
        /// The whole name, where `text` is a short one.
        QString whole = {};
    };

    struct Row
    {
        std::vector<Cell> cells;
        ClassBars bars;
    };

    std::vector<Column> columns;
    std::vector<Row> rows = {};

    bool hasBars() const { return rows.empty() || !rows.front().bars.counts.empty(); }
    /// Narrows the widest text columns until all fit in `room`. Columns of numbers keep their width.
    std::vector<double> fittedWidths(std::vector<double> wanted, double room) const;

    static MissTable ofLevels(const ProcessorFindings& findings);
    static MissTable ofCulprits(const ProcessorFindings& findings, const std::vector<CulpritRow>& culprits);
};

/// A function or variable, by its short name and then `suffix`.
MissTable::Cell nameCell(const std::string& name, const std::string& suffix = {});

/// Says which of the processor's figures are guesses, and names any rules but the default: "The TLB is a guess."
QString processorRemarks(const Processor& processor);

/// What a title gets while its figures are not exact: " (partial)".
QString coverageSuffix(Coverage coverage);

} // namespace cachescope
