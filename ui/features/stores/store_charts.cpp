#include "ui/features/stores/store_charts.h"

#include "engine/core/humanize.h"
#include "engine/features/overview/overview_topics.h"
#include "engine/features/stores/store_tables.h"
#include "engine/features/stores/store_topics.h"
#include "ui/common/text.h"

namespace cachescope {
namespace {

using Mark = LegendEntry::Mark;

constexpr ByCause<const char*> causeTitles{{"Never stored", "Expired", "Deleted", "Evicted"}};
/// From the bottom up, so that what memory can cure lies on top of what it cannot.
constexpr std::array stackedCauses{MissCause::NeverStored, MissCause::Deleted, MissCause::Expired, MissCause::Evicted};

ByCause<QColor> causeColors(const Theme& theme)
{
    return {{theme.firstUse, theme.miss, theme.conflict, theme.hit}};
}

Readout causesReadout(const Scene& scene, const Policy& policy, const Theme& theme, double value)
{
    const std::uint64_t capacity = capacityNear(scene, value);
    Readout readout{"Miss rate at " + toQt(scene.scale().describe(capacity))};
    for (auto cause = stackedCauses.rbegin(); cause != stackedCauses.rend(); ++cause) {
        QStringList values;
        for (const Subject& subject : scene.subjects()) {
            const auto causes = causeSharesOf(subject, policy, capacity);
            values.append(causes ? (causes->isEstimate ? "≈" : "") + toQt(percent(causes->shares[*cause], 2)) : "…");
        }
        readout.rows.push_back({causeTitles[*cause], values.join(" → "), causeColors(theme)[*cause]});
    }
    return readout;
}

/// For each cause, the line along the top of its band.
ByCause<QList<QPointF>> stackOf(const Subject& subject, const Policy& policy, const Axis& axis)
{
    ByCause<QList<QPointF>> tops;
    if (!subject.findings())
        return tops;
    std::vector<MissCurve::Point> points = subject.curve(policy).points();
    // The curve's floor alone would pass for a flat curve.
    if (points.size() < 2 && subject.results().isBusy())
        return tops;
    points.push_back({static_cast<std::uint64_t>(std::min(axis.extent.high + 1, 0x1p62)), {}});
    for (const MissCurve::Point& point : points) {
        const auto causes = causeSharesOf(subject, policy, point.capacity);
        double top = 0;
        for (const MissCause cause : stackedCauses) {
            if (causes)
                tops[cause].append({static_cast<double>(point.capacity), top += causes->shares[cause]});
        }
    }
    return tops;
}

double millisecondsOf(Duration ttl)
{
    return std::chrono::duration<double, std::milli>(ttl).count();
}

struct TtlLine
{
    Readout::Row row;
    QList<QPointF> points;
};

Readout ttlReadout(const std::vector<TtlLine>& lines, const Axis& axis, double value)
{
    Readout readout;
    for (const TtlLine& line : lines) {
        const auto nearest = std::min_element(line.points.begin(), line.points.end(), [&](QPointF one, QPointF other) {
            return std::abs(std::log(one.x() / value)) < std::abs(std::log(other.x() / value));
        });
        if (nearest == line.points.end())
            continue;
        readout.heading = "Hit rate with a TTL of " + axis.label(nearest->x());
        readout.rows.push_back({line.row.label, line.row.value + toQt(percent(nearest->y(), 2)), line.row.color});
    }
    return readout;
}

} // namespace

ChartSpec missCausesChart(const ChartContext& context)
{
    const auto& [scene, options, theme] = context;
    const Subject& latest = scene.subjects().back();
    const std::optional<Policy> policy = context.chosenPolicy();
    ChartSpec spec;
    Plot& plot = spec.plot;
    spec.title = policy ? "Why " + toQt(policy->title()) + " misses" + toQt(latest.mention(" in ")) : "Why it misses";
    const Totals* withFloor = latest.resolved().totalsWithFloor();
    if (!policy || !withFloor) {
        plot.placeholder = policy ? context.waitingText(curvesTopic) : "No policy is shown.";
        return spec;
    }

    plot.x = context.capacityAxis();
    const ByCause<QList<QPointF>> tops = stackOf(latest, *policy, plot.x);
    for (auto cause = stackedCauses.rbegin(); cause != stackedCauses.rend(); ++cause) {
        plot.series.push_back({causeColors(theme)[*cause], tops[*cause], true});
        plot.legend.push_back({causeTitles[*cause], causeColors(theme)[*cause], Mark::Box});
    }
    const double floor = shareOf(withFloor->firstUses, withFloor->all, scene.resolved().metric);
    plot.series.push_back(
        {theme.text, {{plot.x.range.low, floor}, {plot.x.range.high, floor}}, false, Qt::DotLine, 1.6});
    plot.legend.push_back({"Floor: unlimited memory", theme.text, Mark::DottedLine});
    if (scene.isComparison()) {
        plot.series.push_back(
            {theme.text, stackOf(scene.first(), *policy, plot.x)[MissCause::Evicted], false, Qt::DashLine, 1.5});
        plot.legend.push_back({"All misses before", theme.text, Mark::DashedLine});
    }
    coverShares(plot, scene.resolved().metric == Metric::Bytes ? "Byte miss rate" : "Miss rate", false);
    context.addCapacityGuides(spec);
    spec.readout = [shown = scene, chosen = *policy, colors = theme](QPointF at) {
        return causesReadout(shown, chosen, colors, at.x());
    };
    return spec;
}

ChartSpec ttlChart(const ChartContext& context)
{
    const Scene& scene = context.scene;
    const Theme& theme = context.theme;
    const ResolvedView& resolved = scene.resolved();
    const StoreRules rules = storeRulesOf(resolved.playback);
    ChartSpec spec;
    Plot& plot = spec.plot;
    spec.title = "Hit rate by TTL at " + toQt(scene.describe(resolved.capacities[0]));
    const std::vector<Duration> stops = ttlStopsFor(scene.info());
    if (stops.empty()) {
        plot.placeholder = "A TTL needs the time of each record, and this trace has no usable times.";
        return spec;
    }

    std::vector<TtlLine> lines;
    const auto addLines = [&](const std::optional<Policy>& policy, const QString& title, const QColor& color) {
        plot.legend.push_back(policy ? context.legendOf(*policy) : LegendEntry{title, color, Mark::DottedLine});
        for (const Subject& subject : scene.subjects()) {
            const auto curve = ttlCurveIn(subject, policy);
            if (!curve || !subject.findings() || subject.findings()->totals.all.count == 0)
                continue;
            Series series = policy ? context.lineOf(*policy, subject) : Series{color, {}, false, Qt::DotLine, 1.7};
            for (const auto& [ttl, misses] : *curve)
                series.points.append(
                    {millisecondsOf(ttl), 1 - shareOf(misses, subject.findings()->totals.all, resolved.metric)});
            lines.push_back({{(title + ' ' + toQt(subject.sideName())).trimmed(), subject.isExact() ? "" : "≈", color},
                             series.points});
            plot.series.insert(policy && policy == context.policyInFront() ? plot.series.end() : plot.series.begin(),
                               series);
        }
    };
    for (const Policy& policy : scene.policies())
        addLines(policy, toQt(policy.title()), context.pens().color(policy));
    addLines(std::nullopt, "Unlimited memory", theme.mutedText);
    if (lines.empty())
        plot.placeholder = context.waitingText(ttlTopic);
    context.addComparisonLegend(plot);

    plot.x.title = scene.info().counts.commands.ttls == 0
                       ? "TTL"
                       : (rules.keepsOwnTtls ? "TTL of the keys that have none" : "TTL of every key");
    plot.x.scale = Axis::Scale::Log;
    plot.x.format = Axis::Format::Milliseconds;
    plot.x.cover({millisecondsOf(stops.front()), millisecondsOf(stops.back())}, context.options.zoom(ttlAxis));
    coverShares(plot, resolved.metric == Metric::Bytes ? "Byte hit rate" : "Hit rate", false);
    if (rules.ttl && rules.ttl != Duration::max())
        spec.guides.push_back(
            {Qt::Vertical, millisecondsOf(*rules.ttl), "TTL " + toQt(ttlText(*rules.ttl)), Guide::ownMarker});
    spec.readout = [lines, axis = plot.x](QPointF at) { return ttlReadout(lines, axis, at.x()); };
    return spec;
}

} // namespace cachescope
