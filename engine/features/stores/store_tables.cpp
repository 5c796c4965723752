#include "engine/features/stores/store_tables.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/session/results/figure.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

const std::vector<MissCurve>* causeCurvesOf(const Subject& subject, const Policy& policy)
{
    if (!subject.findings() || subject.findings()->totals.all.count == 0)
        return nullptr;
    const auto& byCause = subject.findings()->curves[subject.resolved().unit].byCause;
    const auto found = byCause.find(subject.own(policy));
    return found == byCause.end() ? nullptr : &found->second;
}

} // namespace

std::optional<CauseShares> causeSharesOf(const Subject& subject, const Policy& policy, std::uint64_t capacity)
{
    const std::vector<MissCurve>* curves = causeCurvesOf(subject, policy);
    CauseShares found;
    for (const MissCause cause : allMissCauses) {
        const auto figure = curves ? figureOf(subject, (*curves)[indexOf(cause)], capacity) : std::nullopt;
        if (!figure)
            return std::nullopt;
        found.shares[cause] = shareOf(figure->misses, subject.findings()->totals.all, subject.resolved().metric);
        found.isEstimate = figure->isEstimate;
    }
    return found;
}

std::string storeAdviceFor(const Subject& subject, const Policy& policy, int decimals)
{
    const ResolvedView& resolved = subject.resolved();
    const auto causes = causeSharesOf(subject, policy, resolved.capacities[0].amount);
    const auto floor = floorFigureOf(subject);
    if (!causes || !floor || !resolved.totalsWithFloor() || causes->all() == 0 || !policy.reachesFloor())
        return {};
    const auto part = [&](MissCause cause) {
        constexpr ByCause<const char*> nouns{
            {"are of keys never stored", "are expiries", "follow a delete", "are evictions"}};
        return fmt::format("{}{} of {} {}", causes->isEstimate ? "≈" : "",
                           percent(causes->shares[cause] / causes->all(), 0),
                           resolved.metric == Metric::Bytes ? "missed bytes" : "misses", nouns[cause]);
    };
    const MissCause chief =
        *std::max_element(allMissCauses.begin(), allMissCauses.end() - 1,
                          [&](MissCause one, MissCause other) { return causes->shares[one] < causes->shares[other]; });
    // Not the share of evictions: a key that is evicted and stored again also lives longer.
    const double avoidable = 1 - (1 - floor->hitRate) / causes->all();
    if (avoidable < 0.0005)
        return fmt::format("More memory cannot help: {}.", part(chief));
    const std::string enough = fmt::format(
        "{}{} would hit {}", floor->isEstimate ? "≈" : "",
        subject.scale().describe(resolved.totalsWithFloor()->floor(resolved.unit, policy.timesLargest()).capacity),
        floor->text(decimals));
    if (avoidable < 0.25 && avoidable * causes->all() < 0.03)
        return fmt::format("More memory helps little: {}. With no evictions, {}.", part(chief), enough);
    if (causes->shares[chief] > causes->shares[MissCause::Evicted])
        return fmt::format("More memory helps, up to a point: {}, but {}.", enough, part(chief));
    return fmt::format("More memory helps: {}, and {}.", part(MissCause::Evicted), enough);
}

std::shared_ptr<const TtlCurve> ttlCurveIn(const Subject& subject, const std::optional<Policy>& policy)
{
    return subject.results().answers.to(ttlCurveQuestion(subject.resolved(), subject.view().selection, policy));
}

std::string csv::missCauses(const Scene& scene, Zoom zoom)
{
    const Metric metric = scene.resolved().metric;
    const auto addRows = [&](TableWriter& writer, const Subject& subject, const Policy& policy) {
        const std::vector<MissCurve>* curves = causeCurvesOf(subject, policy);
        if (!curves)
            return;
        for (const MissCurve::Point& point : curves->front().points()) {
            std::vector<Cell> row{subject.name(),
                                  policy.name(),
                                  point.capacity,
                                  scene.scale().plural(),
                                  metric == Metric::Bytes ? "bytes" : "requests",
                                  subject.findings()->totals.all.in(metric)};
            for (const MissCurve& curve : *curves)
                row.emplace_back(curve.known(point.capacity).value_or(Tally()).in(metric));
            row.emplace_back(subject.isExact());
            if (isInView(zoom, point.capacity, point.capacity))
                writer.addRow(row);
        }
    };
    return table(splitAt(fmt::format("trace policy capacity unit metric reads {} exact", missCauseNames), ' '),
                 [&](TableWriter& writer) {
                     for (const Subject& subject : scene.subjects()) {
                         for (const Policy& policy : scene.policies())
                             addRows(writer, subject, policy);
                     }
                 });
}

std::string csv::liveData(const Scene& scene, Zoom zoom)
{
    return table({"trace", "first_record", "last_record", "unit", "lowest", "highest", "exact"},
                 [&](TableWriter& writer) {
                     for (const Subject& subject : scene.subjects()) {
                         const WorkingSetSeries* live = subject.liveData();
                         if (!live)
                             continue;
                         for (const auto& [records, sizes] : live->spans(live->records, SIZE_MAX)) {
                             if (isInView(zoom, records.first, records.last))
                                 writer.addRow({subject.name(), records.first, records.last, scene.scale().plural(),
                                                sizes.low, sizes.high, subject.isExact()});
                         }
                     }
                 });
}

std::string csv::ttlCurves(const Scene& scene)
{
    const ResolvedView& resolved = scene.resolved();
    const auto addRows = [&](TableWriter& writer, const Subject& subject, const std::optional<Policy>& policy) {
        const auto curve = ttlCurveIn(subject, policy);
        if (!curve || !subject.findings())
            return;
        const Tally all = subject.findings()->totals.all;
        for (const auto& [ttl, misses] : *curve)
            writer.addRow({subject.name(), policy ? policy->name() : "unlimited",
                           policy ? Cell(resolved.capacities[0].amount) : Cell(), scene.scale().plural(),
                           std::chrono::duration<double>(ttl).count(), all.count, misses.count,
                           1 - shareOf(misses, all, Metric::Requests),
                           subject.info().isSized ? Cell(1 - shareOf(misses, all, Metric::Bytes)) : Cell(),
                           subject.isExact()});
    };
    return table(
        {"trace", "policy", "capacity", "unit", "ttl_seconds", "reads", "misses", "hit_rate", "byte_hit_rate", "exact"},
        [&](TableWriter& writer) {
            for (const Subject& subject : scene.subjects()) {
                for (const Policy& policy : scene.policies())
                    addRows(writer, subject, policy);
                addRows(writer, subject, std::nullopt);
            }
        });
}

} // namespace cachescope
