#include "ui/features/overview/curves_chart.h"

#include "engine/core/humanize.h"
#include "engine/curves/landmarks.h"
#include "engine/features/overview/overview_topics.h"
#include "engine/features/policy_panel/policy_table.h"
#include "engine/features/policy_panel/server_answer.h"
#include "ui/common/text.h"

namespace cachescope {
namespace {

using Mark = LegendEntry::Mark;

constexpr int pointsPerCurve = 320;

std::uint64_t wholeCapacity(double value)
{
    return static_cast<std::uint64_t>(std::clamp(std::round(value), 1.0, 0x1p62));
}

/// While a trace is read, most drafts have only A and B.
bool isDraftedAsCurve(const MissCurve& curve)
{
    return curve.isDrafted() && curve.drawnThrough({}).size() > 2;
}

QList<QPointF> pointsOf(const MissCurve& curve, const Findings& findings, Metric metric, const Axis& axis)
{
    // With no accesses there is no miss rate.
    if (findings.totals.all.count == 0 || (curve.isDrafted() && !findings.hasBytes && !isDraftedAsCurve(curve)))
        return {};
    std::vector<std::uint64_t> wanted{wholeCapacity(axis.range.low - 1), wholeCapacity(axis.range.high + 1)};
    for (int i = 0; i <= pointsPerCurve; ++i)
        wanted.push_back(wholeCapacity(axis.valueAt(static_cast<double>(i) / pointsPerCurve)));
    QList<QPointF> points;
    for (const MissCurve::Point& point : curve.drawnThrough(wanted))
        points.append({static_cast<double>(point.capacity), shareOf(point.misses, findings.totals.all, metric)});
    // A curve that has only its floor is not worth drawing yet.
    if (points.size() < 2 && findings.totals.footprint.count > 1)
        return {};
    const bool hasEnd = curve.floor() || (points.size() > 1 && points.back().x() * 1.3 >= axis.extent.high / 1.25);
    if (hasEnd && !points.isEmpty() && points.back().x() < axis.extent.high)
        points.append({axis.extent.high, points.back().y()});
    return points;
}

void addPolicyLegend(Plot& plot, const ChartContext& context)
{
    const Scene& scene = context.scene;
    for (const Policy& policy : scene.policies()) {
        bool hasLine = false;
        bool isDrafted = false;
        for (const Subject& subject : scene.subjects()) {
            if (!subject.findings())
                continue;
            const MissCurve& curve = subject.curve(policy);
            const bool isDrawn = subject.findings()->hasBytes || isDraftedAsCurve(curve);
            hasLine = hasLine || isDrawn || curve.hasLookup();
            isDrafted = isDrafted || (isDrawn && curve.isDrafted()) || subject.info().counts.census == Census::Drafted;
        }
        if (!hasLine)
            continue;
        plot.legend.push_back(context.legendOf(policy));
        plot.legend.back().label.prepend(isDrafted ? "≈" : "");
    }
}

void addLandmarks(ChartSpec& spec, const ChartContext& context, const Findings& findings)
{
    const ResolvedView& resolved = context.scene.resolved();
    const MissCurve& lru = findings.curve(resolved.asSimulated(lruPolicy()), resolved.unit);
    if (!context.scene.view().shows(lruPolicy()) || context.scene.isComparison() || !resolved.totalsWithFloor()
        || observedPointOf(context.scene))
        return;
    const Landmarks landmarks = landmarksOf(lru, *resolved.totalsWithFloor(), resolved.metric);
    const auto add = [&](std::uint64_t capacity, Mark mark) {
        if (const auto value = lru.at(capacity))
            spec.landmarks.push_back(
                {{static_cast<double>(capacity), shareOf(value->misses, findings.totals.all, resolved.metric)}, mark});
    };
    for (const std::uint64_t knee : landmarks.knees)
        add(knee, Mark::Diamond);
    if (!landmarks.knees.empty())
        spec.plot.legend.push_back({"Knee", context.theme.text, Mark::Diamond});
    if (landmarks.diminishingReturns) {
        add(*landmarks.diminishingReturns, Mark::Ring);
        spec.plot.legend.push_back({"Diminishing returns", context.theme.text, Mark::Ring});
    }
}

Readout readoutAt(const Scene& scene, const PolicyPens& pens, double value)
{
    const std::uint64_t capacity = capacityNear(scene, value);
    Readout readout{"Miss rate at " + toQt(scene.scale().describe(capacity))};
    for (const Policy& policy : scene.policies()) {
        QStringList values;
        for (const Subject& subject : scene.subjects()) {
            const auto figure = figureOf(subject, policy, capacity);
            values.append(figure ? (figure->isEstimate ? "≈" : "") + toQt(percent(1 - figure->hitRate, 2)) : "…");
        }
        readout.rows.push_back({toQt(policy.title()), values.join(" → "), pens.color(policy)});
    }
    return readout;
}

} // namespace

ChartSpec curvesChart(const ChartContext& context)
{
    const auto& [scene, options, theme] = context;
    const ResolvedView& resolved = scene.resolved();
    ChartSpec spec;
    Plot& plot = spec.plot;
    const bool isSketch = scene.info().counts.census == Census::Drafted;
    spec.title = isSketch ? "Miss-rate curves (≈ draft, rough at large capacities)" : "Miss-rate curves";
    if (!resolved.findings) {
        plot.placeholder = context.waitingText(curvesTopic);
        return spec;
    }
    plot.x = context.capacityAxis();

    Series floor{theme.mutedText, {}, false, Qt::DotLine, 1.4};
    if (const Totals* withFloor = resolved.totalsWithFloor()) {
        const double rate = shareOf(withFloor->firstUses, withFloor->all, resolved.metric);
        floor.points = {{plot.x.range.low, rate}, {plot.x.range.high, rate}};
    }
    plot.series.push_back(floor);
    for (const Policy& policy : context.drawingOrder()) {
        for (const Subject& subject : scene.subjects()) {
            if (!subject.findings())
                continue;
            plot.series.push_back(context.lineOf(policy, subject));
            plot.series.back().points = pointsOf(subject.curve(policy), *subject.findings(), resolved.metric, plot.x);
        }
    }
    addPolicyLegend(plot, context);
    if (scene.scale().bar() == Scale::Bar::LowerBound) {
        plot.series.push_back({theme.firstUse,
                               pointsOf(resolved.findings->lowerBound, *resolved.findings, resolved.metric, plot.x),
                               false, styleOf(scene.first()), 2.6});
        plot.legend.push_back({"PFOO-L bound", theme.firstUse});
    }
    plot.legend.push_back({scene.scale().bar() == Scale::Bar::UnlimitedMemory ? "Unlimited memory" : "First-use floor",
                           theme.mutedText, Mark::DottedLine});
    if (isSketch)
        plot.legend.back().label.prepend("≈");
    else
        addLandmarks(spec, context, *resolved.findings);
    if (const auto point = observedPointOf(scene)) {
        spec.landmarks.push_back({{static_cast<double>(point->first), point->second}, Mark::Ring});
        plot.legend.push_back({"Your server", theme.text, Mark::Ring});
    }
    context.addComparisonLegend(plot);

    const char* sizedTitle = resolved.metric == Metric::Bytes ? "Byte miss rate" : "Request miss rate";
    coverShares(plot, scene.info().isSized ? sizedTitle : "Miss rate", options.isOn(switches::logMissRate));
    // Where most accesses are first uses, the room below their floor would be most of the chart.
    if (const double lowest = visibleValues(plot).low; !options.isOn(switches::logMissRate)
                                                       && !options.isOn(switches::showsWholeRange)
                                                       && lowest > 0.35 * plot.y.range.high && lowest < 1)
        plot.y.cover({std::max(std::floor(lowest * 10 - 0.2) / 10, 0.0), plot.y.range.high});
    context.addCapacityGuides(spec);
    spec.readout = [shown = scene, pens = context.pens()](QPointF at) { return readoutAt(shown, pens, at.x()); };
    return spec;
}

} // namespace cachescope
