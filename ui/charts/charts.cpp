#include "ui/charts/charts.h"

#include "ui/text.h"

namespace cachescope {

Zoom ChartOptions::*ChartOptions::zoomOf(ChartId chart)
{
    if (chart == ChartId::Histogram)
        return &ChartOptions::histogramZoom;
    return chart == ChartId::Curves ? &ChartOptions::capacityZoom : &ChartOptions::timeZoom;
}

Axis ChartContext::amountAxis(const QString& quantity) const
{
    const TraceInfo& info = scene.info();
    const bool inBytes = scene.focus().unit == Unit::Bytes || info.blockSize;
    Axis axis;
    axis.title = QString("%1 (%2)").arg(quantity, inBytes ? "bytes" : toQt(info.itemName()) + 's');
    axis.format = inBytes ? Axis::Format::Bytes : Axis::Format::Count;
    axis.unitSize = static_cast<double>(info.blockSize.value_or(Bytes(1)).count());
    return axis;
}

QString ChartContext::markerLabel(std::size_t marker) const
{
    return (marker == 0 ? "A " : "B ") + toQt(describe(scene.focus().capacities.at(marker), scene.info()));
}

QString ChartContext::waitingText() const
{
    const Results& results = scene.first.results();
    if (results.isSaved())
        return "This needs the trace itself, which a saved analysis does not hold.";
    if (results.failure)
        return "This could not be computed.";
    return results.stage == Results::Stage::Loading ? "This follows once the trace is read, or after Stop."
                                                    : "Computing…";
}

Qt::PenStyle ChartContext::styleOf(const Subject& subject) const
{
    return scene.second && &subject == &scene.first ? Qt::DashLine : Qt::SolidLine;
}

void ChartContext::addComparisonLegend(Plot& plot) const
{
    if (!scene.second)
        return;
    plot.legend.push_back(
        {"Before: " + toQt(scene.nameOf(scene.first)), theme.mutedText, LegendEntry::Mark::DashedLine});
    plot.legend.push_back({"After: " + toQt(scene.nameOf(*scene.second)), theme.mutedText, LegendEntry::Mark::Line});
}

ChartSpec chartOf(ChartId chart, const ChartContext& context)
{
    constexpr std::array makers{histogramChart, curvesChart, workingSetChart, hitRateChart, heatMapChart};
    return makers.at(static_cast<std::size_t>(chart))(context);
}

Interval visibleValues(const Plot& plot)
{
    Interval values{HUGE_VAL, 0};
    for (const Series& series : plot.series) {
        const QList<QPointF>& points = series.points;
        for (qsizetype i = 0; i < points.size(); ++i) {
            // A point just outside counts, since its line comes into view.
            const bool reachesIn = points[std::min(i + 1, points.size() - 1)].x() >= plot.x.range.low
                                   && points[std::max<qsizetype>(i - 1, 0)].x() <= plot.x.range.high;
            if (reachesIn && points[i].y() > 0)
                values = {std::min(values.low, points[i].y()), std::max(values.high, points[i].y())};
        }
    }
    return values;
}

} // namespace cachescope
