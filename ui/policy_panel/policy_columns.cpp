#include "ui/policy_panel/policy_columns.h"

#include "engine/core/humanize.h"
#include "engine/features/policy_panel/policy_csv.h"
#include "ui/common/text.h"

namespace cachescope {
namespace {

using enum PolicyColumn;

PolicyCell unknown(const Scene& scene)
{
    const Results& results = scene.first().results();
    if (results.isSaved())
        return {"–", {}, {}, "This needs the trace itself, which a saved analysis does not hold."};
    return {"…",
            {},
            false,
            results.stage == Results::Stage::Loading ? "This follows once the trace is read." : "Computing…"};
}

PolicyCell figureCell(const std::optional<Figure>& figure, const Scene& scene, int decimals)
{
    if (!figure)
        return unknown(scene);
    std::string detail = (figure->isEstimate ? "About " : "Exactly ") + counted(figure->misses.count, "miss", "misses");
    if (scene.info().isSized && scene.resolved().findings && scene.resolved().findings->hasBytes)
        detail += ", for " + shortBytes(Bytes(figure->misses.bytes));
    return {toQt(figure->text(decimals)), figure->hitRate, {}, toQt(detail)};
}

PolicyCell pointsCell(const std::optional<Difference>& difference, const Scene& scene, bool withSign)
{
    return difference ? PolicyCell{toQt(difference->pointsText(withSign)), difference->hitRate} : unknown(scene);
}

PolicyCell missesCell(const std::optional<Difference>& difference, const Scene& scene)
{
    if (!difference)
        return unknown(scene);
    const QString inAll = toQt(difference->missesText(scene.resolved().metric));
    if (differInLength(scene))
        return {toQt(difference->ratioText()), difference->missRatio, {}, "In all: " + inAll};
    return {inAll, difference->misses};
}

PolicyCell needsCell(const std::optional<CapacitySearch>& needs, const Scene& scene)
{
    using State = CapacitySearch::State;
    const Totals* withFloor = scene.resolved().totalsWithFloor();
    if (!needs || !withFloor || needs->state == State::Probing)
        return unknown(scene);
    if (needs->state == State::Unreachable)
        return {"out of reach",
                {},
                false,
                asSentence(whyUnreachable(*withFloor, scene.resolved().metric, scene.info().playbackKind()))};
    if (needs->state == State::KeptOut)
        return {"out of reach", {}, {}, "Even with room for everything, its admission keeps too much out."};
    const Capacity capacity{needs->capacity, scene.resolved().unit};
    const QString exactly = toQt(counted(capacity.amount, scene.scale().noun()));
    return {(scene.first().isExact() ? "" : "≈") + toQt(scene.describe(capacity)),
            static_cast<double>(capacity.amount),
            {},
            exactly
                + (needs->state == State::Smallest
                       ? ": the smallest that reaches the target."
                       : (scene.info().observedServer ? ": by simulation, and without the server's own memory."
                                                      : ": verified by simulation."))
                + "\nDouble-click or press Enter to move A there."};
}

PolicyCell writtenCell(const std::optional<Tally>& written, const Scene& scene)
{
    if (!written)
        return unknown(scene);
    const auto bytes = bytesOf(*written, scene.info());
    const QString mark = scene.first().isExact() ? "" : "≈";
    return {mark + toQt(bytes ? shortBytes(static_cast<double>(bytes->count()), 3) : groupedDigits(written->count)),
            static_cast<double>(bytes ? bytes->count() : written->count),
            {},
            mark + toQt(counted(written->count, scene.info().itemName()))};
}

} // namespace

QString missesText(const Figure& figure, Metric metric)
{
    const std::uint64_t misses = figure.misses.in(metric);
    const auto amount = static_cast<double>(misses);
    return (figure.isEstimate ? "≈" : "")
           + toQt(metric == Metric::Bytes ? shortBytes(amount)
                                          : (misses < 100'000 ? groupedDigits(misses) : shortCount(amount)));
}

PolicyCell policyCell(PolicyColumn column, const PolicyRow& row, const Scene& scene, int decimals)
{
    const std::size_t marker = column == HitAtB || (column >= AfterAtB && column <= MissChangeAtB) ? 1 : 0;
    switch (column) {
    case Name:
    case Count:
        break;
    case HitAtA:
    case HitAtB:
        return figureCell(row.figures[marker], scene, decimals);
    case AfterAtA:
    case AfterAtB:
        return figureCell(row.compared[marker], scene, decimals);
    case Gap:
        return row.policy == beladyPolicy() && scene.scale().bar() == Scale::Bar::Belady
                   ? PolicyCell{"–", 0.0}
                   : pointsCell(row.gap, scene, false);
    case ChangeAtA:
    case ChangeAtB:
        return pointsCell(row.change[marker], scene, true);
    case MissChangeAtA:
    case MissChangeAtB:
        return missesCell(row.change[marker], scene);
    case MissesAtA:
        if (const auto& figure = row.figures[0])
            return {missesText(*figure, scene.resolved().metric), 1 - figure->hitRate, row.shareOfWorst,
                    figureCell(figure, scene, decimals).detail};
        return unknown(scene);
    case Written:
        return writtenCell(row.written, scene);
    case Needs:
        return needsCell(row.needs, scene);
    case MeanTime:
        if (const auto& [time, figure] = std::tie(row.meanAccessTime, row.figures[0]); time && figure)
            return {(figure->isEstimate ? "≈" : "") + toQt(shortDuration(time->count())), time->count()};
        return unknown(scene);
    }
    return {toQt(row.policy.title()), {}, {}, toQt(row.policy.kind().explanation)};
}

PolicyCell policyHeader(PolicyColumn column, const Scene& scene)
{
    const auto header = [](const QString& text, const QString& detail) { return PolicyCell{text, {}, {}, detail}; };
    const bool ofBytes = scene.resolved().metric == Metric::Bytes;
    const QString marker = column == HitAtB || column == AfterAtB ? "B" : "A";
    const QString rate = QString("%1 at capacity %2").arg(ofBytes ? "Byte hit rate" : "Hit rate", marker);
    switch (column) {
    case Name:
    case Count:
        break;
    case HitAtA:
    case HitAtB:
        return header(scene.isComparison() ? marker + " before" : (ofBytes ? "Byte hit " : "Hit at ") + marker, rate);
    case AfterAtA:
    case AfterAtB:
        return header(marker + " after", rate);
    case Gap:
        return header("Gap", QString("Percentage points below %1 at A")
                                 .arg(std::array{"Belady", "the PFOO-L bound", "unlimited memory"}.at(
                                     static_cast<std::size_t>(scene.scale().bar()))));
    case ChangeAtA:
    case ChangeAtB:
        return header("Δ points", "The change in hit rate, in percentage points");
    case MissChangeAtA:
    case MissChangeAtB:
        if (differInLength(scene))
            return header("Δ miss rate", "The relative change in the miss rate, since the traces differ in length");
        return header(ofBytes ? "Δ bytes" : "Δ misses", "The change in misses");
    case MissesAtA:
        return header(ofBytes ? "Missed" : "Misses",
                      "At capacity A. The bars compare them with the worst policy shown.");
    case Needs:
        return header("Needs for " + toQt(significant(scene.view().targetHitRate.value_or(0) * 100, 6)) + '%',
                      "The capacity that reaches the target hit rate");
    case Written:
        return header("Written at A", "What is written into the cache at capacity A, which is what wears out flash");
    case MeanTime:
        return header("Mean time at A", "The mean access time at capacity A");
    }
    return header("Policy", {});
}

PolicyTableColumns policyTableColumns(const Scene& scene)
{
    PolicyTableColumns tables{{{Name, MissesAtA, HitAtA, HitAtB, Gap}, {}, {}}};
    if (scene.isComparison())
        tables = {{{Name, HitAtA, AfterAtA, ChangeAtA, MissChangeAtA},
                   {Name, HitAtB, AfterAtB, ChangeAtB, MissChangeAtB},
                   {}}};
    if (scene.view().targetHitRate)
        tables[2].push_back(Needs);
    if (scene.view().latencies)
        tables[2].push_back(MeanTime);
    if (scene.resolved().writes(scene.view()))
        tables[2].push_back(Written);
    if (!tables[2].empty())
        tables[2].insert(tables[2].begin(), Name);
    return tables;
}

QString policyTableNote(const Scene& scene)
{
    for (const Subject& subject : scene.subjects()) {
        if (const std::string reason = subject.resolved().whyDraftsStay(); !reason.empty())
            return asSentence(reason);
    }
    if (scene.scale().bar() == Scale::Bar::UnlimitedMemory)
        return {};
    if (scene.scale().bar() == Scale::Bar::LowerBound)
        return "Belady is not optimal for mixed sizes, so the gap is to the PFOO-L bound, which no policy can beat.";
    if (scene.resolved().metric == Metric::Bytes)
        return "Belady is optimal for request misses, not for missed bytes, so a gap can be negative.";
    return {};
}

} // namespace cachescope
