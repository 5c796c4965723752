#include "ui/features/overview/histogram_bars.h"

#include "engine/core/humanize.h"
#include "ui/common/text.h"

namespace cachescope {
namespace {

using Bin = ReuseHistogram::Bin;
using Mark = LegendEntry::Mark;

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

} // namespace

Interval layOutHistogramAxis(Axis& axis, Interval least, Zoom zoom, const std::vector<NamedHistogram>& histograms)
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

void addHistogramBars(Plot& plot, const std::vector<NamedHistogram>& histograms, Interval firstUses,
                      const QColor& otherColor, const Theme& theme)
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

Readout histogramReadout(double x, const Axis& axis, const std::vector<NamedHistogram>& histograms, const Theme& theme,
                         HitsInReadout hits)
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
            if (hits == HitsInReadout::AtEachSize)
                add("Fully associative hits in " + axis.label(span.high), counts.reusesBelow(bin.end), {});
            if (hits == HitsInReadout::AtCapacityA) {
                add("LRU hits at A", bin.hits, theme.hit);
                add("LRU misses at A", bin.accesses - bin.hits, theme.miss);
            }
        }
    }
    return readout;
}

} // namespace cachescope
