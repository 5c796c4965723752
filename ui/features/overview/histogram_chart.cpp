#include "ui/features/overview/histogram_chart.h"

#include "engine/core/humanize.h"
#include "engine/features/overview/overview_topics.h"
#include "ui/common/text.h"
#include "ui/features/overview/histogram_bars.h"

namespace cachescope {
namespace {

using Mark = LegendEntry::Mark;

void centreBarsOnTheirValues(ChartSpec& spec)
{
    Axis& axis = spec.plot.x;
    for (double* value : {&axis.range.low, &axis.range.high, &axis.extent.low, &axis.extent.high, &axis.lastOrdinary})
        *value -= 0.5;
    if (axis.specialTick)
        axis.specialTick->value -= 0.5;
    for (Guide& guide : spec.guides)
        guide.value -= 0.5;
    for (Series& series : spec.plot.series) {
        for (QPointF& point : series.points)
            point.rx() -= 0.5;
    }
}

} // namespace

ChartSpec histogramChart(const ChartContext& context)
{
    const auto& [scene, options, theme] = context;
    const bool times = options.isOn(switches::showsReuseTime);
    const Capacity capacity = scene.resolved().capacities[0];
    ChartSpec spec;
    Plot& plot = spec.plot;
    const PlaybackKind& playback = scene.info().playbackKind();
    const bool tellsHits = playback.hasOnePassCurves;
    spec.title = QString(times ? "Reuse times" : "Reuse distances") + toQt(playback.reuseCaveat);

    std::vector<NamedHistogram> histograms;
    for (const Subject& subject : scene.subjects()) {
        const Findings* findings = subject.findings();
        if (!findings || (!times && !findings->curves[capacity.unit].distances.floor())) {
            plot.placeholder = context.waitingText(histogramTopic);
            return spec;
        }
        histograms.push_back(
            {scene.isComparison() ? toQt(subject.name()) : "Accesses",
             times ? timeHistogram(*findings)
                   : distanceHistogram(*findings, capacity,
                                       options.isOn(switches::logDistance) ? Binning::Octaves : Binning::EqualWidth),
             !subject.isExact()});
    }
    if (times)
        plot.x.title = "Reuse time (accesses)";
    else
        plot.x = amountAxis("Reuse distance", context.scene.scale());
    plot.x.scale = options.isOn(switches::logDistance) ? Axis::Scale::LogFromZero : Axis::Scale::Linear;
    const Interval firstUses =
        layOutHistogramAxis(plot.x, {times ? 1.0 : 0.0, 2}, options.zoom(axes::reuse), histograms);

    const QString about = histograms.back().counts.isEstimate || histograms.back().isSampled ? "≈" : "";
    if (times) {
        plot.legend = {{about + "Reuses", theme.hit, Mark::Box}};
    } else {
        plot.legend = {{about + (tellsHits ? "LRU hits at A" : "Within A"), theme.hit, Mark::Box},
                       {about + (tellsHits ? "Misses" : "Beyond A"), theme.miss, Mark::Box}};
        if (static_cast<double>(capacity.amount) <= plot.x.lastOrdinary)
            spec.guides.push_back({Qt::Vertical, static_cast<double>(capacity.amount), context.markerLabel(0), 0});
    }
    addHistogramBars(plot, histograms, firstUses, times ? theme.hit : theme.miss, theme);
    coverShares(plot, "Share of accesses", options.isOn(switches::logAccesses));
    const HitsInReadout hits =
        times || !tellsHits || scene.isComparison() ? HitsInReadout::Nothing : HitsInReadout::AtCapacityA;
    const bool hasBarForEach = !times && !options.isOn(switches::logDistance) && scene.scale().footprint() < 64;
    spec.readout = [axis = plot.x, histograms, colors = theme, hits, shift = hasBarForEach ? 0.5 : 0](QPointF at) {
        return histogramReadout(at.x() + shift, axis, histograms, colors, hits);
    };
    if (hasBarForEach)
        centreBarsOnTheirValues(spec);
    return spec;
}

} // namespace cachescope
