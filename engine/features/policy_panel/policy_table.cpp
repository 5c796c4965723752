#include "engine/features/policy_panel/policy_table.h"

#include <fmt/format.h>

namespace cachescope {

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
    if (const auto target = scene.view().targetHitRate;
        target && resolved.totalsWithFloor() && resolved.refines(policy))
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
