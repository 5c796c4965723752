#include "ui/policy_panel/sweep_chart.h"

#include "engine/core/humanize.h"
#include "engine/features/overview/overview_topics.h"
#include "ui/common/text.h"

namespace cachescope {

ChartSpec sweepChart(const ChartContext& context)
{
    const Scene& scene = context.scene;
    const ResolvedView& resolved = scene.resolved();
    ChartSpec spec;
    Plot& plot = spec.plot;
    const std::optional<Sweep>& sweep = scene.view().sweep;
    const auto comparison = resolved.sweep(scene.view());
    const auto misses = comparison && resolved.findings ? scene.first().results().answers.to(*comparison) : nullptr;
    if (!sweep || !misses || misses->empty()) {
        plot.placeholder = misses ? "This cannot be tried on this trace." : context.waitingText(sweepTopic);
        return spec;
    }
    const PolicyParameter& parameter = sweep->policy.kind().parameters.at(sweep->parameter);
    Series line{
        context.theme.accent, {}, false, parameter.type == PolicyParameter::Type::Word ? Qt::DotLine : Qt::SolidLine};
    Interval rates{1, 0};
    for (const auto& [policy, missed] : *misses) {
        const double rate = shareOf(missed, resolved.findings->totals.all, resolved.metric);
        const double value = policy.parameters()[sweep->parameter];
        line.points.append({static_cast<double>(line.points.size()), rate});
        spec.landmarks.push_back({line.points.back(), LegendEntry::Mark::Ring});
        plot.x.names.append(toQt(parameter.text(value)));
        rates = {std::min(rates.low, rate), std::max(rates.high, rate)};
        if (value == sweep->policy.parameters()[sweep->parameter])
            spec.guides.push_back({Qt::Vertical, line.points.back().x(), plot.x.names.back(), {}});
    }
    plot.series.push_back(line);
    plot.x.title = toQt(parameter.name);
    plot.x.cover({-0.4, static_cast<double>(line.points.size()) - 0.6});
    // The differences are what matters here, so the axis need not start at 0.
    const double margin = std::max({0.15 * (rates.high - rates.low), 0.005 * rates.high, 1e-6});
    plot.y.title = QString(scene.first().isExact() ? "" : "≈ ")
                   + (resolved.metric == Metric::Bytes ? "Byte miss rate" : "Miss rate");
    plot.y.format = Axis::Format::Share;
    plot.y.cover({std::max(0.0, rates.low - margin), std::min(1.0, rates.high + margin)});
    spec.readout = [x = plot.x, y = plot.y, points = line.points](QPointF at) {
        const qsizetype nearest = std::clamp<qsizetype>(qRound(at.x()), 0, points.size() - 1);
        return Readout{x.title + '=' + x.names[nearest], {{y.title, toQt(percent(points[nearest].y(), 2))}}};
    };
    return spec;
}

} // namespace cachescope
