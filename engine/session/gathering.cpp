#include "engine/session/gathering.h"

#include "engine/curves/lru_profile.h"
#include "engine/curves/refinement.h"
#include "engine/session/questions/misses.h"
#include "engine/session/questions/optimal.h"

namespace cachescope {
namespace {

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

/// Gathers the simulations that follow one playback.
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

std::vector<DraftOf> draftsFor(const Scope& scope, const ResolvedView& resolved)
{
    std::vector<DraftOf> drafts;
    for (const Policy& policy : resolved.policies) {
        if (policy != lruPolicy() || resolved.unit == Unit::Bytes)
            drafts.push_back({scope, policy, resolved.unit});
    }
    // The table's gap is measured against Belady, which is then not simulated either.
    if (!resolved.refines(beladyPolicy())
        && std::ranges::find(resolved.policies, beladyPolicy()) == resolved.policies.end())
        drafts.push_back({scope, beladyPolicy(), resolved.unit});
    return drafts;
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
    // The table's gap is measured against Belady, whether or not Belady is shown.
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
