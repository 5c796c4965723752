#include "engine/features/ranking/ranking.h"

#include "engine/session/results/csv_table.h"

#include <set>

namespace cachescope {
namespace {

MissesByPolicyOf missesOfAllPolicies(const View& view, const ResolvedView& resolved)
{
    std::set<Policy> policies(resolved.policies.begin(), resolved.policies.end());
    for (const Policy& policy : policiesNamed("all", resolved.circumstances))
        policies.insert(resolved.asSimulated(policy));
    return {view.selection, {policies.begin(), policies.end()}, resolved.capacities[0]};
}

void askForRanking(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (view.ranksAll && totalsWithFloorOf(asker, view.selection, resolved.playback))
        asker.want(missesOfAllPolicies(view, resolved));
}

} // namespace

const Topic rankingTopic{
    .steps = {{askForFindings, Topic::Stage::Totals}, {.ask = askForRanking, .waitsForSlider = true}},
    .whyInapplicable = [](const Scene& scene) -> std::string {
        return scene.view().ranksAll ? "" : "the policies have not been ranked";
    },
    .isKnownOf = [](const Subject& subject) { return rankingOf(subject).isComplete(); },
};

std::vector<Policy> Ranking::best(std::size_t count) const
{
    std::vector<Policy> found;
    for (const Entry& entry : entries) {
        if (entry.place && found.size() < count)
            found.push_back(entry.policy.alone());
    }
    return found;
}

Ranking rankingOf(const Subject& subject)
{
    const ResolvedView& resolved = subject.resolved();
    const MissesByPolicyOf comparison = missesOfAllPolicies(subject.view(), resolved);
    Ranking ranking{{}, comparison.policies.size()};
    for (const Policy& policy : comparison.policies) {
        const auto figure = figureOf(subject, policy, comparison.capacity.amount);
        if (figure && subject.curve(policy).known(comparison.capacity.amount))
            ranking.entries.push_back({policy, *figure});
    }
    const auto missesIn = [&](const Ranking::Entry& entry) { return entry.figure.misses.in(resolved.metric); };
    std::ranges::stable_sort(ranking.entries, {}, missesIn);
    const auto lru = std::ranges::find(ranking.entries, resolved.asSimulated(lruPolicy()), &Ranking::Entry::policy);
    for (Ranking::Entry& entry : ranking.entries) {
        const auto beatsIt = [&](const Ranking::Entry& other) {
            return !other.policy.kind().needsTheFuture() && missesIn(other) < missesIn(entry);
        };
        if (!entry.policy.kind().needsTheFuture())
            entry.place = 1 + std::ranges::count_if(ranking.entries, beatsIt);
        if (lru != ranking.entries.end() && missesIn(*lru) > 0)
            entry.againstLru = static_cast<double>(missesIn(entry)) / static_cast<double>(missesIn(*lru));
    }
    return ranking;
}

std::string rankingCsv(const Scene& scene)
{
    const ResolvedView& resolved = scene.resolved();
    return csv::table(
        {"trace", "rank", "policy", "capacity", "unit", "metric", "hit_rate", "misses", "times_lru", "exact"},
        [&](TableWriter& writer) {
            for (const auto& [policy, figure, place, againstLru] : rankingOf(scene.first()).entries)
                writer.addRow({scene.first().name(), place ? Cell(std::uint64_t{*place}) : Cell(), policy.name(),
                               resolved.capacities[0].amount, scene.scale().plural(),
                               resolved.metric == Metric::Bytes ? "bytes" : "requests", figure.hitRate,
                               figure.misses.in(resolved.metric), againstLru ? Cell(*againstLru) : Cell(),
                               !figure.isEstimate});
        });
}

} // namespace cachescope
