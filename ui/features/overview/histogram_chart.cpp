#include "engine/core/humanize.h"
#include "engine/features/overview/histogram.h"
#include "engine/features/programs/line_histogram.h"
#include "ui/charts/charts.h"
#include "ui/common/text.h"

namespace cachescope {
namespace {

using Bin = ReuseHistogram::Bin;
using Mark = LegendEntry::Mark;

struct NamedHistogram
{
    QString name;
    ReuseHistogram counts;
    bool isSampled;
};

/// What a read-out says of them.
enum class Hits : std::uint8_t { Nothing, AtCapacityA, AtEachSize };

Interval valuesIn(const Bin& bin)
{
    return {static_cast<double>(bin.begin), static_cast<double>(bin.end)};
}

void addBar(Series& series, const Axis& axis, Interval span, double height)
{
    const double from = axis.fractionOf(span.low);
    const double to = axis.fractionOf(span.high);
    const double gap = std::min((to - from) * 0.07, 0.004);
    const double left = axis.valueAt(from + gap);
    const double right = axis.valueAt(to - gap);
    if (height > 0)
        series.points.append({{left, 0}, {left, height}, {right, height}, {right, 0}});
}

/// Sets the axis up to cover at least `least`, and gives the place of the bar for first uses, apart at its end.
Interval layOutAxis(Axis& axis, Interval least, Zoom zoom, const std::vector<NamedHistogram>& histograms)
{
    double end = least.high;
    double start = HUGE_VAL;
    for (const NamedHistogram& histogram : histograms) {
        for (const Bin& bin : histogram.counts.bins) {
            end = std::max(end, valuesIn(bin).high);
            start = bin.accesses > 0 ? std::min(start, valuesIn(bin).low) : start;
        }
    }
    // Object sizes start far above one byte, and the octaves below would only be empty.
    const bool inObjectBytes = axis.format == Axis::Format::Bytes && axis.unitSize == 1 && start < end;
    const double low = inObjectBytes && axis.scale != Axis::Scale::Linear ? start : least.low;
    axis.cover({low, end});
    const Interval firstUses{axis.valueAt(1.09), axis.valueAt(1.16)};
    axis.specialTick = Tick{axis.valueAt(1.125), "first use"};
    axis.lastOrdinary = end;
    axis.cover({low, axis.valueAt(1.18)}, zoom);
    return firstUses;
}

Readout readoutAt(double x, const Axis& axis, const std::vector<NamedHistogram>& histograms, const Theme& theme,
                  Hits hits)
{
    Readout readout;
    for (const NamedHistogram& histogram : histograms) {
        const ReuseHistogram& counts = histogram.counts;
        const auto add = [&](const QString& label, std::uint64_t count, const QColor& color) {
            const char* about = histogram.isSampled || counts.isEstimate ? "≈" : "";
            readout.rows.push_back(
                {label, about + toQt(groupedDigits(count) + " (" + percent(counts.shareOf(count)) + ")"), color});
        };
        if (x > axis.lastOrdinary) {
            readout.heading = "First uses";
            add(histogram.name, counts.firstUses, theme.firstUse);
        }
        for (const Bin& bin : counts.bins) {
            const Interval span = valuesIn(bin);
            if (x < span.low || x >= span.high)
                continue;
            readout.heading = bin.end - bin.begin == 1
                                  ? axis.label(span.low)
                                  : axis.label(span.low, 6) + " to below " + axis.label(span.high, 6);
            add(histogram.name, bin.accesses, {});
            if (hits == Hits::AtEachSize)
                add("Fully associative hits in " + axis.label(span.high), counts.reusesBelow(bin.end), {});
            if (hits == Hits::AtCapacityA) {
                add("LRU hits at A", bin.hits, theme.hit);
                add("LRU misses at A", bin.accesses - bin.hits, theme.miss);
            }
        }
    }
    return readout;
}

Series outlineOf(const ReuseHistogram& counts, Interval firstUses, const QColor& color)
{
    Series outline{color, {}, false, Qt::DashLine, 1.5};
    for (const Bin& bin : counts.bins)
        outline.points.append(
            {{valuesIn(bin).low, counts.shareOf(bin.accesses)}, {valuesIn(bin).high, counts.shareOf(bin.accesses)}});
    const double height = counts.shareOf(counts.firstUses);
    const double end = outline.points.isEmpty() ? 0 : outline.points.back().x();
    outline.points.append(
        {{end, 0}, {firstUses.low, 0}, {firstUses.low, height}, {firstUses.high, height}, {firstUses.high, 0}});
    return outline;
}

/// The legend has its entries for the reuses already. In a comparison the bars are the second trace, and the first is
/// an outline over them.
void addBars(Plot& plot, const std::vector<NamedHistogram>& histograms, Interval firstUses, const QColor& otherColor,
             const Theme& theme)
{
    const ReuseHistogram& counts = histograms.back().counts;
    plot.series = {{otherColor, {}, true}, {theme.hit, {}, true}, {theme.firstUse, {}, true}};
    for (const Bin& bin : counts.bins) {
        if (bin.hits < bin.accesses)
            addBar(plot.series[0], plot.x, valuesIn(bin), counts.shareOf(bin.accesses));
        addBar(plot.series[1], plot.x, valuesIn(bin), counts.shareOf(bin.hits));
    }
    addBar(plot.series[2], plot.x, firstUses, counts.shareOf(counts.firstUses));
    plot.legend.push_back({"First uses", theme.firstUse, Mark::Box});
    if (histograms.size() > 1) {
        plot.series.push_back(outlineOf(histograms.front().counts, firstUses, theme.text));
        plot.legend.push_back({"Before", theme.text, Mark::DashedLine});
    }
}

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
    const bool times = options.showsReuseTime;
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
            plot.placeholder = context.waitingText();
            return spec;
        }
        histograms.push_back({scene.isComparison() ? toQt(subject.name()) : "Accesses",
                              times ? timeHistogram(*findings)
                                    : distanceHistogram(*findings, capacity,
                                                        options.logDistance ? Binning::Octaves : Binning::EqualWidth),
                              subject.info().sampling().isActive()});
    }
    if (times)
        plot.x.title = "Reuse time (accesses)";
    else
        plot.x = amountAxis("Reuse distance", context.scene.scale());
    plot.x.scale = options.logDistance ? Axis::Scale::LogFromZero : Axis::Scale::Linear;
    const Interval firstUses = layOutAxis(plot.x, {times ? 1.0 : 0.0, 2}, options.histogramZoom, histograms);

    const QString about = histograms.back().counts.isEstimate || histograms.back().isSampled ? "≈" : "";
    if (times) {
        plot.legend = {{about + "Reuses", theme.hit, Mark::Box}};
    } else {
        plot.legend = {{about + (tellsHits ? "LRU hits at A" : "Within A"), theme.hit, Mark::Box},
                       {about + (tellsHits ? "Misses" : "Beyond A"), theme.miss, Mark::Box}};
        if (static_cast<double>(capacity.amount) <= plot.x.lastOrdinary)
            spec.guides.push_back({Qt::Vertical, static_cast<double>(capacity.amount), context.markerLabel(0), 0});
    }
    addBars(plot, histograms, firstUses, times ? theme.hit : theme.miss, theme);
    coverShares(plot, "Share of accesses", options.logAccesses);
    const Hits hits = times || !tellsHits || scene.isComparison() ? Hits::Nothing : Hits::AtCapacityA;
    const bool hasBarForEach = !times && !options.logDistance && scene.scale().footprint() < 64;
    spec.readout = [axis = plot.x, histograms, colors = theme, hits, shift = hasBarForEach ? 0.5 : 0](QPointF at) {
        return readoutAt(at.x() + shift, axis, histograms, colors, hits);
    };
    if (hasBarForEach)
        centreBarsOnTheirValues(spec);
    return spec;
}

ChartSpec ownReuseChart(const ChartContext& context)
{
    const auto& [scene, options, theme] = context;
    const auto findings = ProcessorFindings::of(scene, options.processor);
    ChartSpec spec;
    Plot& plot = spec.plot;
    spec.title = "Reuse distances";
    std::vector<NamedHistogram> histograms;
    for (const Subject& subject : scene.subjects()) {
        const auto reuses = findings ? findings->reusesIn(histograms.size()) : std::nullopt;
        if (reuses)
            histograms.push_back(
                {scene.isComparison() ? toQt(subject.name()) : "References", lineHistogram(*reuses), false});
    }
    if (!findings || histograms.size() < scene.subjects().size()) {
        plot.placeholder = context.processorWaitingText();
        return spec;
    }
    if (const std::optional<Culprit>& culprit = findings->culprit())
        spec.title = "Reuse of " + toQt(culprit->title());
    if (histograms.front().counts.accesses + histograms.back().counts.accesses == 0) {
        plot.placeholder = "This makes no references to the first data cache.";
        return spec;
    }

    plot.x.title = "Reuse distance (bytes)";
    plot.x.scale = Axis::Scale::LogFromZero;
    plot.x.format = Axis::Format::Bytes;
    plot.x.unitSize = static_cast<double>(findings->answers().back().reuses->line.count());
    for (const Level level : {Level::D1, Level::L1, Level::L2, Level::LL}) {
        if (const std::optional<Geometry>& geometry = findings->latest().processor.levels[level])
            spec.guides.push_back({Qt::Vertical, static_cast<double>(geometry->size().count()) / plot.x.unitSize,
                                   toQt(nameOf(level == Level::D1 ? Level::L1 : level)), std::nullopt});
    }
    const Interval firstUses = layOutAxis(plot.x, {0, spec.guides.empty() ? 2 : 2 * spec.guides.front().value},
                                          options.ownReuseZoom, histograms);
    std::erase_if(spec.guides, [&](const Guide& guide) { return guide.value > plot.x.lastOrdinary; });
    plot.legend = {{"Reuses", theme.hit, Mark::Box}};
    addBars(plot, histograms, firstUses, theme.hit, theme);
    coverShares(plot, "Share of references", options.logOwnReuses);
    spec.readout = [axis = plot.x, histograms, colors = theme](QPointF at) {
        return readoutAt(at.x(), axis, histograms, colors, Hits::AtEachSize);
    };
    return spec;
}

} // namespace cachescope
