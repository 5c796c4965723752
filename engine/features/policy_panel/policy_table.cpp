#include "engine/features/policy_panel/policy_table.h"

#include "engine/core/humanize.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

const char* estimateMark(bool isEstimate)
{
    return isEstimate ? "≈" : "";
}

const char* signOf(double value, bool withPlus)
{
    return value < 0 ? "−" : (value > 0 && withPlus ? "+" : "");
}

} // namespace

std::string Figure::text(int decimals) const
{
    return estimateMark(isEstimate) + percent(hitRate, decimals);
}

std::optional<Figure> figureOf(const Subject& subject, const MissCurve& curve, std::uint64_t capacity)
{
    const Findings* findings = subject.findings();
    const auto value = findings && findings->totals.all.count > 0 ? curve.at(capacity) : std::nullopt;
    if (!value)
        return std::nullopt;
    const Totals& totals = findings->totals;
    return Figure{1 - shareOf(value->misses, totals.all, subject.resolved().metric), value->misses,
                  value->isInterpolated || totals.sampling.isActive()};
}

std::optional<Figure> figureOf(const Subject& subject, const Policy& policy, std::uint64_t capacity)
{
    return subject.findings() ? figureOf(subject, subject.findings()->curve(policy, subject.resolved().unit), capacity)
                              : std::nullopt;
}

std::optional<Figure> floorFigureOf(const Subject& subject)
{
    const Totals* withFloor = subject.resolved().totalsWithFloor();
    MissCurve curve;
    if (withFloor)
        curve.setFloor({1, withFloor->firstUses});
    else if (subject.findings() && subject.findings()->draftedFloor)
        curve.setDraft({{1, *subject.findings()->draftedFloor}});
    return figureOf(subject, curve, 1);
}

std::optional<Difference> Difference::between(const std::optional<Figure>& from, const std::optional<Figure>& to,
                                              Metric metric)
{
    if (!from || !to)
        return std::nullopt;
    return Difference{to->hitRate - from->hitRate,
                      static_cast<double>(to->misses.in(metric)) - static_cast<double>(from->misses.in(metric)),
                      from->isEstimate || to->isEstimate,
                      from->hitRate < 1 ? std::optional((1 - to->hitRate) / (1 - from->hitRate)) : std::nullopt};
}

std::string Difference::pointsText(bool withSign) const
{
    const double points = std::abs(hitRate) * 100;
    const int decimals = points == 0 || points >= 0.995 ? 1 : (points >= 0.00995 ? 2 : 3);
    return fmt::format("{}{}{:.{}f}", estimateMark(isEstimate), signOf(hitRate, withSign), points, decimals);
}

std::string Difference::missesText(Metric metric) const
{
    const double size = std::abs(misses);
    const std::string amount =
        metric == Metric::Bytes ? shortBytes(size)
                                : (size < 10'000 ? groupedDigits(static_cast<std::uint64_t>(size)) : shortCount(size));
    return fmt::format("{}{}{}", estimateMark(isEstimate), signOf(misses, true), amount);
}

std::string Difference::ratioText() const
{
    if (!missRatio)
        return "–";
    if (*missRatio >= 2)
        return fmt::format("{}×{}", estimateMark(isEstimate), significant(*missRatio, 3));
    const double change = *missRatio - 1;
    return fmt::format("{}{}{}", estimateMark(isEstimate), signOf(change, true),
                       percent(std::abs(change), change == 0 || std::abs(change) >= 0.0995 ? 0 : 1));
}

bool differInLength(const Scene& scene)
{
    const Findings* before = scene.first().findings();
    const Findings* after = scene.subjects().back().findings();
    return before && after
           && std::abs(shareOf(after->totals.all, before->totals.all, scene.resolved().metric) - 1) > 0.005;
}

PolicyRow policyRowOf(const Scene& scene, const Policy& policy)
{
    const ResolvedView& resolved = scene.resolved();
    PolicyRow row{policy};
    for (std::size_t marker = 0; marker < row.figures.size(); ++marker) {
        const std::uint64_t capacity = resolved.capacities[marker].amount;
        row.figures[marker] = figureOf(scene.first(), policy, capacity);
        if (scene.isComparison())
            row.compared[marker] = figureOf(scene.subjects().back(), policy, capacity);
        row.change[marker] = Difference::between(row.figures[marker], row.compared[marker], resolved.metric);
    }
    const Findings* findings = resolved.findings;
    if (!findings)
        return row;

    const auto writes = resolved.writes(scene.view());
    if (const auto written = writes ? scene.first().results().answers.to(*writes) : nullptr;
        written && written->contains(policy))
        row.written = written->at(policy);
    const Scale::Bar bar = scene.scale().bar();
    const auto best = bar == Scale::Bar::UnlimitedMemory
                          ? floorFigureOf(scene.first())
                          : figureOf(scene.first(), findings->best(resolved.unit), resolved.capacities[0].amount);
    if (policy != beladyPolicy() || bar != Scale::Bar::Belady)
        row.gap = Difference::between(row.figures[0], best, resolved.metric);
    if (const auto target = scene.view().targetHitRate; target && resolved.totalsWithFloor())
        row.needs = searchCapacity(policy, findings->curve(policy, resolved.unit), *resolved.totalsWithFloor(),
                                   {*target, resolved.unit, resolved.metric});
    if (const auto& [latencies, figure] = std::tie(scene.view().latencies, row.figures[0]); latencies && figure) {
        // A latency is paid for each request, whatever its size.
        const double missRate = shareOf(figure->misses, findings->totals.all, Metric::Requests);
        row.meanAccessTime = latencies->meanAt(missRate);
    }
    return row;
}

std::vector<PolicyRow> policyRowsOf(const Scene& scene)
{
    std::vector<PolicyRow> rows;
    for (const Policy& policy : scene.policies())
        rows.push_back(policyRowOf(scene, policy));
    const auto missRateOf = [](const PolicyRow& row) { return row.figures[0] ? 1 - row.figures[0]->hitRate : 0; };
    const double worst = rows.empty() ? 0 : missRateOf(std::ranges::max(rows, {}, missRateOf));
    for (PolicyRow& row : rows)
        row.shareOfWorst = worst > 0 ? missRateOf(row) / worst : 0;
    return rows;
}

int decimalsFor(const std::vector<PolicyRow>& rows)
{
    double highest = 0;
    for (const PolicyRow& row : rows) {
        for (const std::optional<Figure>& figure : row.figures)
            highest = std::max(highest, figure ? figure->hitRate : 0);
    }
    return highest >= 0.9995 ? 3 : (highest >= 0.99 ? 2 : 1);
}

} // namespace cachescope
