// The three charts that share the time axis. Record r covers the axis from r - 1 to r.

#include "ui/features/over_time/time_charts.h"

#include "engine/core/humanize.h"
#include "engine/features/over_time/heat_map.h"
#include "engine/features/over_time/hit_timeline.h"
#include "engine/features/overview/overview_topics.h"
#include "ui/charts/clock_ticks.h"
#include "ui/common/text.h"

#include <numeric>

namespace cachescope {
namespace {

using Mark = LegendEntry::Mark;

constexpr std::size_t workingSetColumns = 700;

Interval spanOf(RecordRange records)
{
    return {static_cast<double>(records.first - 1), static_cast<double>(records.last)};
}

bool covers(RecordRange records, double x)
{
    return x >= spanOf(records).low && x < spanOf(records).high;
}

ChartSpec chartOverTime(const ChartContext& context, const QString& title)
{
    const Scene& scene = context.scene;
    ChartSpec spec;
    spec.title = title;
    spec.isOverTime = true;
    std::uint64_t records = 1;
    for (const Subject& subject : scene.subjects())
        records = std::max(records, subject.info().counts.records);
    Axis& axis = spec.plot.x;
    axis.title = "Time (records)";
    axis.cover(spanOf({scene.info().counts.warmupRecords + 1, records}), context.options.zoom(axes::time));
    const auto& times = scene.first().results().times;
    if (context.options.isOn(switches::showsClockTime) && !scene.isComparison() && times && !times->marks().empty()) {
        axis.times = times;
        axis.clock = scene.info().clock;
        axis.title = clockAxisTitle(*times, axis.clock);
    }
    if (scene.view().selection)
        spec.selection = spanOf(scene.view().selection->records);
    return spec;
}

Readout readoutOf(const Scene& scene, RecordRange records)
{
    Readout readout{toQt(records.length() == 1
                             ? "Record " + groupedDigits(records.first)
                             : "Records " + groupedDigits(records.first) + " to " + groupedDigits(records.last))};
    if (const auto& times = scene.first().results().times; times && !times->marks().empty() && !scene.isComparison())
        readout.rows.push_back({"About", clockText(*times, scene.info().clock, static_cast<double>(records.first))});
    return readout;
}

void addCapacityLine(ChartSpec& spec, const ChartContext& context)
{
    spec.guides.push_back({Qt::Horizontal, static_cast<double>(context.scene.resolved().capacities[0].amount), "A", 0});
    spec.plot.legend.push_back({"Capacity A", context.theme.text});
}

QString aboutIfSampled(const Subject& subject)
{
    return subject.isExact() ? "" : "≈";
}

struct WorkingSetLine
{
    QString name;
    QColor color;
    QString about;
    std::vector<WorkingSetSeries::Span> spans;
};

/// The line goes to the lowest and the highest value of each column, so no spike or dip is lost.
QList<QPointF> pointsOf(const WorkingSetLine& line)
{
    QList<QPointF> points;
    for (const auto& [records, sizes] : line.spans) {
        auto first = static_cast<double>(sizes.low);
        auto second = static_cast<double>(sizes.high);
        if (!points.isEmpty() && std::abs(points.back().y() - second) < std::abs(points.back().y() - first))
            std::swap(first, second);
        points.append({{spanOf(records).low, first}, {spanOf(records).high, second}});
    }
    return points;
}

QColor heatColor(const Theme& theme, double share, bool logarithmic)
{
    // One hue from pale to deep, which reads the same in grey and to colour-blind eyes.
    const double level = std::clamp(logarithmic ? 1 + std::log10(share) / 4 : share, 0.0, 1.0);
    const QColor faint = blend(theme.surface, theme.hit, 0.08);
    const QColor deep = theme.isDark ? QColor(0xe8, 0xf6, 0xff) : QColor(0x07, 0x25, 0x52);
    return level < 0.65 ? blend(faint, theme.hit, level / 0.65) : blend(theme.hit, deep, (level - 0.65) / 0.35);
}

} // namespace

ChartSpec workingSetChart(const ChartContext& context)
{
    const auto& [scene, options, theme] = context;
    const bool hasLiveData = scene.info().playbackKind().playsCommands;
    ChartSpec spec = chartOverTime(context, hasLiveData ? "Live data and working set" : "Working set over time");
    Plot& plot = spec.plot;
    const RecordRange visible{static_cast<std::uint64_t>(plot.x.range.low) + 1,
                              static_cast<std::uint64_t>(std::ceil(plot.x.range.high))};
    std::vector<WorkingSetLine> lines;
    for (const Subject& subject : scene.subjects()) {
        const auto& series = subject.results().workingSet;
        if (!series || series->unit != scene.resolved().unit) {
            plot.placeholder = context.waitingText(workingSetTopic);
            return spec;
        }
        const bool isBefore = subject.side() == Subject::Side::Before;
        // The series' own window, which lags the slider while a new one is computed.
        const QString window = toQt(counted(series->window.count(), "record"));
        const QString last = (hasLiveData ? "read in the last " : "last ") + window;
        const QString name = scene.isComparison() ? capitalized(subject.sideName()) + " (" + last + ")"
                                                  : capitalized(last.toStdString());
        lines.push_back({name, isBefore ? theme.miss : theme.hit, aboutIfSampled(subject),
                         series->spans(visible, workingSetColumns)});
        const QList<QPointF> points = pointsOf(lines.back());
        plot.series.push_back({withAlpha(lines.back().color, 0.14), points, true});
        plot.series.push_back({lines.back().color, points, false, Qt::SolidLine, 1.3});
        plot.legend.push_back({lines.back().about + name, lines.back().color});
        if (const WorkingSetSeries* live = subject.liveData()) {
            lines.push_back({toQt("Live " + subject.sideName()).trimmed(), isBefore ? theme.mutedText : theme.conflict,
                             aboutIfSampled(subject), live->spans(visible, workingSetColumns)});
            plot.series.push_back({lines.back().color, pointsOf(lines.back()), false, Qt::SolidLine, 1.6});
            plot.legend.push_back({lines.back().about + lines.back().name, lines.back().color});
        }
    }
    plot.y = amountAxis(hasLiveData ? "Data" : "Working set", context.scene.scale());
    const Interval values = visibleValues(plot);
    // Line A gets room too, unless that would flatten the curve.
    const auto capacity = static_cast<double>(scene.resolved().capacities[0].amount);
    coverValues(plot.y, options.isOn(switches::logWorkingSet), values.low,
                capacity <= 4 * values.high ? std::max(capacity, values.high) : values.high);
    addCapacityLine(spec, context);

    spec.readout = [shown = scene, lines, axis = plot.y](QPointF at) {
        Readout readout;
        for (const WorkingSetLine& line : lines) {
            for (const auto& [records, sizes] : line.spans) {
                if (!covers(records, at.x()))
                    continue;
                if (readout.heading.isEmpty())
                    readout = readoutOf(shown, records);
                const QString low = axis.label(static_cast<double>(sizes.low), 4);
                const QString high = axis.label(static_cast<double>(sizes.high), 4);
                readout.rows.push_back(
                    {line.name, line.about + (low == high ? high : low + " to " + high), line.color});
            }
        }
        return readout;
    };
    return spec;
}

ChartSpec hitRateChart(const ChartContext& context)
{
    const auto& [scene, options, theme] = context;
    const ResolvedView& resolved = scene.resolved();
    const bool ofMisses = options.isOn(switches::logTimeline);
    const QString rate = resolved.metric == Metric::Bytes ? (ofMisses ? "Byte miss rate" : "Byte hit rate")
                                                          : (ofMisses ? "Miss rate" : "Hit rate");
    ChartSpec spec = chartOverTime(context, rate + " over time at " + toQt(scene.describe(resolved.capacities[0])));
    Plot& plot = spec.plot;

    struct Line
    {
        Readout::Row row;
        std::shared_ptr<const HitTimeline> timeline;
    };
    std::vector<Line> lines;
    const auto valueOf = [ofMisses, metric = resolved.metric](const HitTimeline::Slice& slice) {
        return ofMisses ? 1 - slice.hitRate(metric) : slice.hitRate(metric);
    };
    for (const Policy& policy : scene.policies()) {
        plot.legend.push_back(context.legendOf(policy));
        for (const Subject& subject : scene.subjects()) {
            const auto timeline = hitTimelineIn(subject, policy);
            if (!timeline)
                continue;
            Series series = context.lineOf(policy, subject);
            series.width *= 0.8;
            for (const HitTimeline::Slice& slice : timeline->slices)
                series.points.append(
                    {std::midpoint(spanOf(slice.records).low, spanOf(slice.records).high), valueOf(slice)});
            plot.series.insert(policy == context.policyInFront() ? plot.series.end() : plot.series.begin(), series);
            lines.push_back({{toQt(policy.title() + ' ' + subject.sideName()).trimmed(), aboutIfSampled(subject),
                              context.pens().color(policy)},
                             timeline});
        }
    }
    if (lines.empty())
        plot.placeholder = scene.policies().empty() ? "No policy is shown." : context.waitingText(hitTimelineTopic);
    context.addComparisonLegend(plot);
    plot.y.title = rate;
    plot.y.format = Axis::Format::Share;
    const Interval values = visibleValues(plot);
    coverValues(plot.y, ofMisses, values.low, values.high);
    // Rates that stay high would be a flat line along the top.
    if (!ofMisses && values.low > 0.5 && values.low <= 1) {
        double lowest = 1;
        for (const Series& series : plot.series) {
            for (const QPointF point : series.points)
                lowest = std::min(lowest, point.y());
        }
        plot.y.cover({std::max(0.0, 1 - roundDownNicely(std::max(1 - lowest, 1e-4) * 2.49)), 1});
    }

    spec.readout = [shown = scene, lines, valueOf](QPointF at) {
        Readout readout;
        for (const Line& line : lines) {
            for (const HitTimeline::Slice& slice : line.timeline->slices) {
                if (!covers(slice.records, at.x()))
                    continue;
                if (readout.heading.isEmpty())
                    readout = readoutOf(shown, slice.records);
                readout.rows.push_back(
                    {line.row.label, line.row.value + toQt(percent(valueOf(slice))), line.row.color});
            }
        }
        return readout;
    };
    return spec;
}

ChartSpec heatMapChart(const ChartContext& context)
{
    const auto& [scene, options, theme] = context;
    ChartSpec spec = chartOverTime(context, QString(scene.info().playbackKind().playsCommands
                                                        ? "Reuse distance of reads over time, ignoring expiry"
                                                        : "Reuse distance over time")
                                                + toQt(scene.first().mention(" in ")));
    Plot& plot = spec.plot;
    const auto map = scene.first().results().answers.to(HeatMapOf());
    if (!map) {
        plot.placeholder = context.waitingText(heatMapTopic);
        return spec;
    }
    // Object sizes play no part here.
    Axis& y = plot.y = amountAxis("Distance", Scale(scene.info(), Unit::Items));
    y.scale = Axis::Scale::LogFromZero;
    y.lastOrdinary = static_cast<double>(octaveStart(map->octaves));
    const Interval firstUses{y.lastOrdinary * 1.5, y.lastOrdinary * 4};
    y.specialTick = Tick{y.lastOrdinary * 2.5, "first use"};
    y.cover({0, firstUses.high});

    const auto rowOf = [](std::size_t octave) {
        return Interval{static_cast<double>(octaveStart(octave)), static_cast<double>(octaveStart(octave + 1))};
    };
    const auto shareIn = [](const HeatMap::Slice& slice, std::uint64_t count) {
        return shareOf({count, 0}, {slice.accesses, 0}, Metric::Requests);
    };
    for (const HeatMap::Slice& slice : map->slices) {
        const Interval across = spanOf(slice.records);
        for (std::size_t octave = 0; octave <= map->octaves; ++octave) {
            const bool isFirstUse = octave == map->octaves;
            const Interval row = isFirstUse ? firstUses : rowOf(octave);
            if (const std::uint64_t count = isFirstUse ? slice.firstUses : slice.reuses[octave])
                plot.cells.push_back({QRectF(QPointF(across.low, row.low), QPointF(across.high, row.high)),
                                      heatColor(theme, shareIn(slice, count), options.isOn(switches::logHeat))});
        }
    }
    for (const double share :
         options.isOn(switches::logHeat) ? std::array{0.001, 0.01, 0.1, 1.0} : std::array{0.1, 0.25, 0.5, 1.0})
        plot.legend.push_back(
            {toQt(significant(share * 100, 3)) + (share == 1 ? "% of the accesses at that time" : "%"),
             heatColor(theme, share, options.isOn(switches::logHeat)), Mark::Box});
    if (const Capacity a = scene.resolved().capacities[0];
        a.unit == Unit::Items && static_cast<double>(a.amount) <= y.lastOrdinary)
        addCapacityLine(spec, context);

    spec.readout = [shown = scene, map, y, rowOf, shareIn](QPointF at) {
        const auto slice = std::find_if(map->slices.begin(), map->slices.end(), [&](const HeatMap::Slice& candidate) {
            return covers(candidate.records, at.x());
        });
        if (slice == map->slices.end())
            return Readout();
        const std::size_t octave = octaveOf(static_cast<std::uint64_t>(at.y()));
        const bool isFirstUse = octave >= map->octaves;
        Readout readout = readoutOf(shown, slice->records);
        readout.rows.push_back(
            {isFirstUse ? "First uses" : y.label(rowOf(octave).low, 6) + " to below " + y.label(rowOf(octave).high, 6),
             aboutIfSampled(shown.first())
                 + toQt(percent(shareIn(*slice, isFirstUse ? slice->firstUses : slice->reuses[octave]), 2))});
        return readout;
    };
    return spec;
}

} // namespace cachescope
