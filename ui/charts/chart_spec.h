#pragma once

#include "ui/charts/axis.h"

#include <QColor>
#include <QList>
#include <QPointF>
#include <QRectF>

namespace cachescope {

/// Points are in the units of the data, by rising x.
struct Series
{
    QColor color;
    QList<QPointF> points;
    /// Whether the area down to the axis is filled.
    bool isFilled = false;
    Qt::PenStyle style = Qt::SolidLine;
    double width = 2;

    bool operator==(const Series&) const = default;
};

struct HeatCell
{
    QRectF area;
    QColor color;

    bool operator==(const HeatCell&) const = default;
};

struct LegendEntry
{
    enum class Mark : std::uint8_t { Line, DashedLine, DottedLine, Box, Diamond, Ring };

    QString label;
    QColor color;
    Mark mark = Mark::Line;

    bool operator==(const LegendEntry&) const = default;
};

/// The part of a chart that is costly to draw, and is kept as a picture while it stays the same.
struct Plot
{
    Axis x;
    Axis y;
    std::vector<Series> series;
    std::vector<HeatCell> cells;
    std::vector<LegendEntry> legend;
    /// Shown in place of data that is not there.
    QString placeholder;

    bool operator==(const Plot&) const = default;
};

/// A labelled line across the plot.
struct Guide
{
    Qt::Orientation orientation = Qt::Vertical;
    double value = 0;
    QString label;
    /// Set if the guide can be dragged. It then moves capacity A (0), capacity B (1), or something of the chart's own.
    std::optional<std::size_t> marker;

    static constexpr std::size_t ownMarker = 2;
};

/// A point that moves capacity A to itself when clicked.
struct Landmark
{
    QPointF at;
    LegendEntry::Mark mark = LegendEntry::Mark::Diamond;

    bool operator==(const Landmark&) const = default;
};

struct Readout
{
    struct Row
    {
        QString label;
        QString value;
        QColor color = {};
    };

    QString heading;
    std::vector<Row> rows = {};
};

/// A chart as plain data, from which the window and every export draw.
struct ChartSpec
{
    QString title;
    Plot plot;
    std::vector<Guide> guides;
    std::vector<Landmark> landmarks;
    /// On a time axis, a drag selects rather than zooms.
    bool isOverTime = false;
    std::optional<Interval> selection;
    /// Takes a point in the units of the data. An empty heading means that nothing is there.
    std::function<Readout(QPointF)> readout;
};

} // namespace cachescope
