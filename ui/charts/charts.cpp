#include "ui/charts/charts.h"

#include "ui/common/text.h"

namespace cachescope {
namespace {

QString progressText(const Results& results)
{
    if (results.failure)
        return "This could not be computed.";
    return results.stage == Results::Stage::Loading ? "This follows once the trace is read, or after Stop."
                                                    : "Computing…";
}

} // namespace

Axis amountAxis(const QString& quantity, const Scale& scale)
{
    Axis axis;
    axis.title = QString("%1 (%2)").arg(quantity, scale.bytesEach() ? "bytes" : toQt(scale.plural()));
    axis.format = scale.bytesEach() ? Axis::Format::Bytes : Axis::Format::Count;
    axis.unitSize = static_cast<double>(scale.bytesEach().value_or(Bytes(1)).count());
    return axis;
}

QString ChartContext::markerLabel(std::size_t marker) const
{
    return (marker == 0 ? "A " : "B ") + toQt(scene.describe(scene.focus().capacities.at(marker)));
}

QString ChartContext::waitingText() const
{
    return scene.first().results().isSaved() ? "This needs the trace itself, which a saved analysis does not hold."
                                             : progressText(scene.first().results());
}

QString ChartContext::processorWaitingText() const
{
    if (const std::string reason = whyNoProcessorFindings(scene); !reason.empty())
        return asSentence(reason);
    const Results& first = scene.first().results();
    return progressText(first.failure || first.stage == Results::Stage::Loading ? first
                                                                                : scene.subjects().back().results());
}

Qt::PenStyle styleOf(const Subject& subject)
{
    return subject.side() == Subject::Side::Before ? Qt::DashLine : Qt::SolidLine;
}

void ChartContext::addComparisonLegend(Plot& plot) const
{
    for (const Subject& subject : scene.subjects()) {
        if (subject.side() != Subject::Side::Alone)
            plot.legend.push_back(
                {capitalized(subject.sideName() + ": " + subject.name()), theme.mutedText,
                 styleOf(subject) == Qt::DashLine ? LegendEntry::Mark::DashedLine : LegendEntry::Mark::Line});
    }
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

void coverShares(Plot& plot, const QString& title, bool logarithmic)
{
    plot.y.title = title;
    plot.y.format = Axis::Format::Share;
    const Interval values = visibleValues(plot);
    coverValues(plot.y, logarithmic, values.low, values.high);
}

} // namespace cachescope
