#include "engine/session/plan.h"

#include "engine/curves/lru_profile.h"
#include "engine/curves/refinement.h"
#include "engine/features/programs/processor_questions.h"
#include "engine/session/questions/drafts.h"
#include "engine/session/questions/misses.h"
#include "engine/session/questions/optimal.h"

namespace cachescope {
namespace {

/// Up to here, simulating every point of a fine grid takes a moment.
constexpr std::uint64_t shortTrace = 1'000'000;

/// What gives drafts of the policies that have no curve from one pass.
std::vector<DraftOf> draftsFor(const Scope& scope, const ResolvedView& resolved)
{
    std::vector<DraftOf> drafts;
    for (const Policy& policy : resolved.policies) {
        if (policy != lruPolicy() || resolved.unit == Unit::Bytes)
            drafts.push_back({scope, policy, resolved.unit});
    }
    return drafts;
}

/// A draft gives way once its curve is known at least every other octave.
void addDrafts(Findings& findings, const Answers& answers, const Scope& scope, const ResolvedView& resolved)
{
    for (const DraftOf& question : draftsFor(scope, resolved)) {
        const auto draft = answers.to(question);
        if (!draft)
            continue;
        MissCurve& curve = findings.curves[resolved.unit].byPolicy[question.policy];
        const std::vector<std::uint64_t> grid =
            coarseGrid((findings.unlimited ? findings.unlimited->totals : findings.totals), resolved.unit);
        if (!std::ranges::all_of(grid, [&](std::uint64_t amount) { return curve.known(amount).has_value(); }))
            curve.setDraft(*draft);
    }
}

class CurvePlan
{
public:
    CurvePlan(Asker& asker, const View& view, const ResolvedView& resolved, const TraceInfo& info, const Totals& totals)
        : m_asker(asker)
        , m_view(view)
        , m_resolved(resolved)
        , m_info(info)
        , m_totals(totals)
        , m_policies(resolved.policies)
    {
    }

    void askForMarkers()
    {
        if (m_resolved.unit == Unit::Bytes)
            m_asker.need(LruByteCurvesOf{m_view.selection});
        if (bar() == Scale::Bar::LowerBound)
            m_asker.want(LowerBoundOf{m_view.selection});
        if (!m_view.isSettled)
            return;
        // The table shows each policy's gap to Belady, even if Belady's own row is off.
        if (bar() == Scale::Bar::Belady)
            askForPoint(beladyPolicy(), m_resolved.capacities[0].amount);
        for (const Capacity capacity : m_resolved.capacities)
            askForPoints(capacity.amount);
    }

    void askForCoarseCurves()
    {
        for (const Policy& policy : m_policies)
            askForPoint(policy, m_totals.floor(m_resolved.unit, policy.timesLargest()).capacity);
        const std::vector<std::uint64_t> amounts = coarseGrid(m_totals, m_resolved.unit);
        for (const std::size_t stride : {2, 1}) {
            for (std::size_t i = 0; i < amounts.size(); i += stride)
                askForPoints(amounts[i]);
        }
    }

    void askForFineCurves()
    {
        const bool wantsOptimal =
            bar() == Scale::Bar::Belady && m_view.shows(beladyPolicy()) && m_view.wantsEveryBeladyCapacity;
        for (const CapacitySpec& spec : m_view.extraCapacities) {
            if (const Capacity capacity = spec.resolve(m_info, m_resolved.unit); capacity.unit == m_resolved.unit)
                askForPoints(capacity.amount);
        }
        if (wantsOptimal)
            std::erase(m_policies, beladyPolicy());
        if (m_asker.need(ExcerptOf{m_view.selection})->range.length() <= shortTrace) {
            for (const unsigned steps : {1U, 2U, 4U, finestStepsPerOctave}) {
                for (const std::uint64_t amount : grid(steps))
                    askForPoints(amount);
            }
        } else if (const auto lru = m_asker.need(LruCurveOf{m_view.selection})) {
            for (const Policy& policy : m_policies)
                askWhereItBends(policy, *lru);
        }
        if (wantsOptimal)
            everyCapacityOf(m_asker, m_view.selection, beladyPolicy());
    }

private:
    Scale::Bar bar() const { return Scale(m_info, m_resolved.unit).bar(); }

    std::vector<std::uint64_t> grid(unsigned stepsPerOctave) const
    {
        return capacityGrid(m_totals.lowestCapacity(m_resolved.unit), m_totals.footprintIn(m_resolved.unit),
                            stepsPerOctave);
    }

    void askWhereItBends(const Policy& policy, const StepCurve& lru)
    {
        const MissCurve::Point floor = m_totals.floor(m_resolved.unit, policy.timesLargest());
        const auto rateAt = [&](std::uint64_t amount) -> std::optional<double> {
            const Capacity capacity{amount, m_resolved.unit};
            const auto misses = amount == floor.capacity && policy.reachesFloor()
                                    ? floor.misses
                                    : missesOf(m_asker, m_view.selection, policy, capacity);
            if (!misses)
                m_asker.need(Simulated{m_view.selection, policy, capacity});
            return misses ? std::optional(shareOf(*misses, m_totals.all, m_resolved.metric)) : std::nullopt;
        };
        const double keysPerUnit = static_cast<double>(lru.totals().footprint.count)
                                   / static_cast<double>(lru.totals().footprintIn(m_resolved.unit));
        const auto lruRateAt = [&](std::uint64_t amount) {
            return shareOf(lru.at(static_cast<std::uint64_t>(static_cast<double>(amount) * keysPerUnit)), m_totals.all,
                           m_resolved.metric);
        };
        std::vector<std::uint64_t> amounts = coarseGrid(m_totals, m_resolved.unit);
        amounts.push_back(floor.capacity);
        refine(amounts, rateAt, lruRateAt);
    }

    void askForPoints(std::uint64_t amount)
    {
        for (const Policy& policy : m_policies)
            askForPoint(policy, amount);
    }

    void askForPoint(const Policy& policy, std::uint64_t amount)
    {
        if (!policy.reachesFloor() || amount < m_totals.floor(m_resolved.unit, policy.timesLargest()).capacity)
            missesOf(m_asker, m_view.selection, policy, {amount, m_resolved.unit});
    }

    Asker& m_asker;
    const View& m_view;
    const ResolvedView& m_resolved;
    const TraceInfo& m_info;
    const Totals& m_totals;
    std::vector<Policy> m_policies;
};

/// Gathers the simulations that follow one set of rules.
class CurveGatherer
{
public:
    explicit CurveGatherer(Findings& findings)
        : m_findings(findings)
        , m_withFloor(findings.unlimited ? findings.unlimited->totals : findings.totals)
    {
    }

    MissCurve& curveOf(const Policy& policy, Unit unit)
    {
        Findings::Curves& curves = m_findings.curves[unit];
        MissCurve& curve = curves.byPolicy[policy];
        if (curve.floor() || !policy.reachesFloor())
            return curve;
        const MissCurve::Point floor = m_withFloor.floor(unit, policy.timesLargest());
        curve.setFloor(floor);
        if (m_findings.unlimited) {
            for (const Tally ofCause : m_findings.unlimited->causes)
                curves.byCause[policy].emplace_back().setFloor({floor.capacity, ofCause});
        }
        return curve;
    }

    void add(const Policy& policy, Capacity capacity, const SimulatedMisses& misses)
    {
        curveOf(policy, capacity.unit).add({capacity.amount, m_withFloor.scaleUp(misses.all)});
        if (misses.causes.empty())
            return;
        std::vector<MissCurve>& byCause = m_findings.curves[capacity.unit].byCause[policy];
        byCause.resize(misses.causes.size());
        for (std::size_t cause = 0; cause < byCause.size(); ++cause)
            byCause[cause].add({capacity.amount, m_withFloor.scaleUp(misses.causes[cause])});
    }

private:
    Findings& m_findings;
    Totals m_withFloor;
};

} // namespace

void askForView(Asker& asker, const View& view, const ResolvedView& resolved, const TraceInfo& info)
{
    asker.setUrgent(true);
    for (const Topic& topic : view.topics) {
        if (topic.comesFirst)
            topic.ask(asker, view, resolved);
    }
    asker.setUrgent(asker.gotAllAnswers());
    const auto excerpt = asker.need(ExcerptOf{view.selection});
    if (asker.mode() == RunMode::Interactive && view.isSettled && excerpt && excerpt->range.length() > shortTrace / 2) {
        for (const DraftOf& draft : draftsFor(view.selection, resolved))
            asker.want(draft);
    }
    asker.want(WorkingSetOf{resolved.window, resolved.unit});
    const auto withFloor = totalsWithFloorOf(asker, view.selection, resolved.playback);
    // The live data is shown for the whole trace.
    totalsWithFloorOf(asker, {}, resolved.playback);
    asker.want(ReuseTimesOf{view.selection});
    if (!withFloor)
        return;
    CurvePlan curves(asker, view, resolved, info, *withFloor);
    curves.askForMarkers();
    if (const auto sweep = resolved.sweep(view); sweep && view.isSettled)
        asker.want(*sweep);
    if (const auto writes = resolved.writes(view); writes && view.isSettled)
        asker.want(*writes);
    const auto askForTopics = [&](bool areLast) {
        for (const Topic& topic : view.topics) {
            if (topic.comesLast == areLast && (view.isSettled || !topic.dependsOnCapacity))
                topic.ask(asker, view, resolved);
        }
    };
    askForTopics(false);
    asker.setUrgent(false);
    // The curves are shown with a word of warning if the real cache is far from them.
    if (resolved.processor)
        asker.want(MissProfileOf{view.selection, *resolved.processor});
    for (const Policy& policy : resolved.policies) {
        if (const auto target = view.targetHitRate)
            capacityFor(asker, view.selection, policy, {*target, resolved.unit, resolved.metric});
    }
    curves.askForCoarseCurves();
    askForTopics(true);
    curves.askForFineCurves();
}

Findings findingsOf(const std::shared_ptr<const StepCurve>& lru, const OctaveCounts& reuseTimes)
{
    Findings findings;
    findings.totals = lru->totals();
    findings.reuseTimes = reuseTimes;
    findings.curves.items.byPolicy[lruPolicy()] = findings.curves.items.distances = asMissCurve(lru);
    return findings;
}

std::optional<Findings> findingsIn(const Answers& answers, const Scope& scope, const ResolvedView& resolved)
{
    const auto lru = answers.to(LruCurveOf{scope});
    const auto reuseTimes = answers.to(ReuseTimesOf{scope});
    if (!lru || !reuseTimes)
        return std::nullopt;
    Findings findings = findingsOf(lru, *reuseTimes);
    findings.hasBytes = true;
    if (const auto curves = answers.to(LruByteCurvesOf{scope}))
        findings.curves.bytes = {curves->distances, {{lruPolicy(), curves->lru}}};
    if (const auto bound = answers.to(LowerBoundOf{scope}))
        findings.lowerBound = *bound;

    findings.playback = resolved.playback.canonical();
    if (!findings.playback.kind().hasOnePassCurves) {
        findings.unlimited = answers.to(UnlimitedMemoryOf{scope, findings.playback});
        if (!findings.unlimited) {
            addDrafts(findings, answers, scope, resolved);
            return findings;
        }
    }

    CurveGatherer curves(findings);
    for (const Policy& policy : resolved.policies)
        curves.curveOf(policy, resolved.unit);
    // The gap is measured against it, whether or not it is shown.
    if (resolved.unit == Unit::Items && resolved.canUse(beladyPolicy()))
        curves.curveOf(beladyPolicy(), resolved.unit);
    for (const auto& [question, misses] : answers.all<Simulated>()) {
        if (question.scope == scope && question.policy.playback() == findings.playback)
            curves.add(question.policy, question.capacity, *misses);
    }
    for (const MissCurve::Point& point : optimalPointsIn(answers, scope))
        curves.curveOf(beladyPolicy(), Unit::Items).add(point);
    if (const auto optimal = answers.to(OptimalCurveOf{scope}))
        findings.curves.items.byPolicy[beladyPolicy()] = asMissCurve(optimal);
    addDrafts(findings, answers, scope, resolved);
    return findings;
}

} // namespace cachescope
