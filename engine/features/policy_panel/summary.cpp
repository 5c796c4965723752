#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/features/policy_panel/policy_table.h"
#include "engine/session/results/reporting_rules.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

/// The policies among which the best is named: the first of these fields that has a policy shown.
enum class Field : std::uint8_t { Server, Practical, All };

struct Leader
{
    Field field = Field::All;
    const PolicyRow* row = nullptr;
    Figure figure;
    std::size_t contenders = 0;
    std::size_t tied = 0;
};

const char* missesNoun(Metric metric)
{
    return metric == Metric::Bytes ? "missed bytes" : "misses";
}

bool isIn(Field field, const Scene& scene, const PolicyKind& kind)
{
    if (field == Field::Server)
        return kind.family == PolicyFamily::Server && !scene.info().server().empty();
    return field == Field::All || !kind.needsTheFuture();
}

Leader leaderIn(Field field, const Scene& scene, const std::vector<PolicyRow>& rows)
{
    Leader leader;
    for (const PolicyRow& row : rows) {
        const std::optional<Figure>& figure = row.figures[0];
        if (!figure || !isIn(field, scene, row.policy.kind()))
            continue;
        ++leader.contenders;
        if (!leader.row || figure->hitRate > leader.figure.hitRate)
            leader = {field, &row, *figure, leader.contenders, 0};
        leader.tied += figure->hitRate == leader.figure.hitRate ? 1 : 0;
    }
    return leader;
}

Leader leaderOf(const Scene& scene, const std::vector<PolicyRow>& rows)
{
    for (const Field field : {Field::Server, Field::Practical, Field::All}) {
        if (const Leader leader = leaderIn(field, scene, rows); leader.row)
            return leader;
    }
    return {};
}

std::string bestAtA(const Scene& scene, const Leader& leader, int decimals)
{
    const std::string capacity = scene.describe(scene.resolved().capacities[0]);
    const std::string rate =
        leader.figure.text(decimals) + (scene.resolved().metric == Metric::Bytes ? " of the bytes" : "");
    const std::string title = leader.row->policy.title();
    if (leader.contenders == 1)
        return fmt::format("At {}, {} hits {}", capacity, title, rate);
    return fmt::format("At {}, {} {} the best {}, hitting {}", capacity, title, leader.tied > 1 ? "ties for" : "is",
                       leader.field == Field::Server ? fmt::format("of {}'s own policies", scene.info().server())
                                                     : "practical policy shown",
                       rate);
}

std::string firstUseShare(const Scene& scene, const Leader& leader)
{
    const Metric metric = scene.resolved().metric;
    if (leader.figure.misses.in(metric) == 0 || !scene.info().playbackKind().hasOnePassCurves
        || scene.info().counts.census != Census::Exact)
        return {};
    const double share = shareOf(scene.resolved().findings->totals.firstUses, leader.figure.misses, metric);
    return fmt::format("; {}{} of its {} are first uses", leader.figure.isEstimate ? "≈" : "",
                       percent(std::min(share, 1.0), 0), missesNoun(metric));
}

std::string changeInMisses(const Difference& change, const Figure& from, Metric metric)
{
    const auto before = static_cast<double>(from.misses.in(metric));
    const char* about = change.isEstimate ? "≈" : "";
    const char* noun = missesNoun(metric);
    if (change.misses == 0)
        return fmt::format("{}the same number of {}", about, noun);
    if (before == 0)
        return fmt::format("{} {}", change.missesText(metric), noun);
    if (change.misses >= before)
        return fmt::format("{}{} times the {}", about, significant(1 + change.misses / before, 3), noun);
    return fmt::format("{}{} {} {}", about,
                       percent(std::abs(change.misses) / before, std::abs(change.misses) < 0.0095 * before ? 1 : 0),
                       change.misses < 0 ? "fewer" : "more", noun);
}

std::string afterChange(const Scene& scene, const Figure& before, const Figure& after, const Difference& change,
                        int decimals)
{
    const Metric metric = scene.resolved().metric;
    const Subject& later = scene.subjects().back();
    const std::string opening = fmt::format("On {} it hits {}", later.name(), after.text(decimals));
    if (!differInLength(scene))
        return fmt::format("{}, with {}.", opening, changeInMisses(change, before, metric));
    // As if both were as long as the first.
    Difference perAccess = change;
    perAccess.misses = -change.hitRate * static_cast<double>(scene.first().findings()->totals.all.in(metric));
    const double length = shareOf(later.findings()->totals.all, scene.first().findings()->totals.all, metric);
    return fmt::format("{}: {} for each {}. That trace is {} as long, so in all it has {}.", opening,
                       changeInMisses(perAccess, before, metric),
                       metric == Metric::Bytes ? "byte" : scene.info().playbackKind().access,
                       length < 1 ? percent(length, length < 0.1 ? 1 : 0) : significant(length, 3) + " times",
                       changeInMisses(change, before, metric));
}

} // namespace

std::string summaryOf(const Scene& scene)
{
    const std::vector<PolicyRow> rows = policyRowsOf(scene);
    const Leader leader = leaderOf(scene, rows);
    if (!leader.row)
        return {};
    const int decimals = decimalsFor(rows);
    const ResolvedView& resolved = scene.resolved();
    const PolicyRow& row = *leader.row;

    std::vector<std::string> sentences{bestAtA(scene, leader, decimals) + firstUseShare(scene, leader) + "."};
    const auto* rules = resolved.playback.rules<ReportingRules>();
    if (std::string advice = rules ? rules->adviceFor(scene.first(), row.policy, decimals) : ""; !advice.empty())
        sentences.push_back(std::move(advice));
    const auto toB = Difference::between(leader.figure, row.figures[1], resolved.metric);
    if (const auto& [after, change] = std::tie(row.compared[0], row.change[0]); after && change) {
        sentences.push_back(afterChange(scene, leader.figure, *after, *change, decimals));
    } else if (const auto& atB = row.figures[1];
               atB && toB && !rules && resolved.capacities[0] != resolved.capacities[1]) {
        sentences.push_back(fmt::format("Going to {} gives {}, with {}.", scene.describe(resolved.capacities[1]),
                                        atB->text(decimals), changeInMisses(*toB, leader.figure, resolved.metric)));
    }
    if (row.needs && row.needs->state == CapacitySearch::State::Unreachable)
        sentences.push_back(
            fmt::format("The target is out of reach: {}.",
                        whyUnreachable(*resolved.totalsWithFloor(), resolved.metric, scene.info().playbackKind())));
    return joined(sentences, " ");
}

} // namespace cachescope
