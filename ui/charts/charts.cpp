#include "ui/charts/charts.h"

#include "engine/core/humanize.h"
#include "engine/features/overview/first_view.h"
#include "engine/session/results/server_check.h"
#include "ui/common/text.h"

namespace cachescope {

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
    return (marker == 0 ? "A " : "B ") + toQt(scene.describe(scene.resolved().capacities.at(marker)));
}

QString ChartContext::waitingText(const Topic& topic) const
{
    if (const std::string reason = topic.whyMissing ? topic.whyMissing(scene) : ""; !reason.empty())
        return asSentence(reason);
    if (!topic.whyMissing && scene.first().results().isSaved())
        return "This needs the trace itself, which a saved analysis does not hold.";
    if (const Failure* failure = scene.failureOf(topic))
        return asSentence("this could not be computed: " + failure->message);
    const auto isLoading = [&](const Subject& subject) {
        return subject.results().stage == Results::Stage::Loading
               && (topic.needsAccesses || !subject.results().isStreamed);
    };
    return std::ranges::any_of(scene.subjects(), isLoading) ? "This follows once the trace is read, or after Stop."
                                                            : "Computing…";
}

Qt::PenStyle styleOf(const Subject& subject)
{
    return subject.side() == Subject::Side::Before ? Qt::DashLine : Qt::SolidLine;
}

std::optional<Policy> ChartContext::policyInFront() const
{
    for (const std::optional<Policy>& policy : {options.hoveredPolicy, options.chosenPolicy}) {
        if (policy && scene.view().shows(*policy) && scene.resolved().canUse(*policy))
            return scene.resolved().asSimulated(*policy);
    }
    return std::nullopt;
}

std::vector<Policy> ChartContext::drawingOrder() const
{
    std::vector<Policy> policies(scene.policies().rbegin(), scene.policies().rend());
    std::stable_partition(policies.begin(), policies.end(),
                          [front = policyInFront()](const Policy& policy) { return policy != front; });
    return policies;
}

Series ChartContext::lineOf(const Policy& policy, const Subject& subject) const
{
    const PolicyPens own = pens();
    Series line{own.color(policy), {}, false, own.isBroken(policy) ? Qt::DotLine : Qt::SolidLine, 1.9};
    if (subject.side() == Subject::Side::Before)
        line = {line.color, {}, false, Qt::DashLine, 1.3};
    if (const std::optional<Policy> front = policyInFront(); front == policy)
        line.width += 1.1;
    else if (front)
        line.color = blend(line.color, theme.surface, options.hoveredPolicy || scene.isComparison() ? 0.8 : 0.55);
    return line;
}

LegendEntry ChartContext::legendOf(const Policy& policy) const
{
    const PolicyPens own = pens();
    return {toQt(policy.title()), own.color(policy),
            own.isBroken(policy) ? LegendEntry::Mark::DottedLine : LegendEntry::Mark::Line};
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

Axis ChartContext::capacityAxis() const
{
    Interval whole{HUGE_VAL, 2};
    // The range is the whole trace's, so that the axis stays put when a selection changes.
    for (const Subject& subject : scene.subjects()) {
        const std::vector<std::uint64_t> stops = subject.scale().stops();
        whole = {std::min(whole.low, static_cast<double>(stops.front())),
                 std::max(whole.high, static_cast<double>(stops.back()))};
    }
    if (!options.isOn(switches::showsWholeRange)) {
        const auto telling = static_cast<double>(lowestTellingCapacity(scene));
        whole.low = std::max(
            whole.low, options.zoom(axes::capacity) ? std::min(options.zoom(axes::capacity)->low, telling) : telling);
    }
    const bool logarithmic = options.isOn(switches::logCapacity);
    Axis axis = amountAxis("Capacity", scene.scale());
    if (const auto blockSize = scene.info().blockSize)
        axis.title = QString("Capacity (bytes, in %1 blocks)").arg(toQt(shortBytes(*blockSize)));
    axis.scale = logarithmic ? Axis::Scale::Log : Axis::Scale::Linear;
    axis.cover({logarithmic ? whole.low : 0, whole.high * (logarithmic ? 1.25 : 1.02)}, options.zoom(axes::capacity));
    return axis;
}

void ChartContext::addCapacityGuides(ChartSpec& spec) const
{
    const PerMarker<Capacity>& capacities = scene.resolved().capacities;
    for (std::size_t marker = 0; marker < capacities.size(); ++marker)
        spec.guides.push_back(
            {Qt::Vertical, static_cast<double>(capacities[marker].amount), markerLabel(marker), marker});
}

std::optional<Policy> ChartContext::chosenPolicy() const
{
    const std::vector<Policy>& shown = scene.policies();
    const auto isServerDefault = [](const Policy& policy) {
        return policy.kind().isServerDefault && policy.alone() == Policy(policy.kind());
    };
    const auto server = std::ranges::find_if(shown, isServerDefault);
    for (const std::optional<Policy>& wanted :
         {options.chosenPolicy, ownPolicyOf(scene.info()),
          server == shown.end() ? std::nullopt : std::optional(*server), std::optional(lruPolicy())}) {
        const auto found =
            wanted ? std::find(shown.begin(), shown.end(), scene.resolved().asSimulated(*wanted)) : shown.end();
        if (found != shown.end())
            return *found;
    }
    return shown.empty() ? std::nullopt : std::optional(shown.front());
}

std::uint64_t capacityNear(const Scene& scene, double value)
{
    const std::vector<std::uint64_t> stops = scene.scale().stops();
    if (value > 1.1 * static_cast<double>(stops.back()))
        return static_cast<std::uint64_t>(std::min(std::round(value), 0x1p62));
    return stops[nearestStop(stops, value)];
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
