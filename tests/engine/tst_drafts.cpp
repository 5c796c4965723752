#include "engine/core/resources.h"
#include "engine/curves/lru_profile.h"
#include "engine/curves/refinement.h"
#include "engine/curves/simulation.h"
#include "engine/features/policy_panel/policy_table.h"
#include "engine/features/stores/store_rules.h"
#include "engine/session/questions/drafts.h"
#include "engine/session/session.h"
#include "engine/workloads/workload.h"
#include "tests/support/naive_store.h"
#include "tests/support/views.h"

#include <set>

using namespace cachescope;
using namespace cachescope::test;

namespace {

Excerpt generated(const char* workload, bool asStore = false)
{
    ReadOptions options;
    options.playback = asStore ? storePlayback() : Playback();
    TraceReader reader(workloadNamed(workload).source(), options);
    return Excerpt::whole(Trace::load(reader));
}

/// In points, over every third point of the draft.
double meanError(const Excerpt& excerpt, const char* name, Unit unit)
{
    const Policy policy = policyNamed(name);
    const Drafter drafter(Miniatures::of(excerpt, {}), excerpt.trace->info(), excerpt.sizes);
    const auto lru = lruCurveOf(excerpt, {});
    const std::vector<MissCurve::Point> draft = drafter.curve(policy, unit, *lru, {});
    double sum = 0;
    double count = 0;
    for (std::size_t at = 0; at < draft.size(); at += 3, ++count) {
        const Tally exact = simulate(excerpt, policy, {draft[at].capacity, unit});
        sum += std::abs(static_cast<double>(draft[at].misses.count) - static_cast<double>(exact.count));
    }
    return 100 * sum / count / static_cast<double>(excerpt.accesses);
}

std::set<std::uint64_t> refined(const std::function<double(std::uint64_t)>& own,
                                const std::function<double(std::uint64_t)>& lru)
{
    std::set<std::uint64_t> asked;
    refine(
        std::vector<std::uint64_t>{64, 256, 1024, 4096, 16384},
        [&](std::uint64_t capacity) { return own(*asked.insert(capacity).first); }, lru);
    return asked;
}

} // namespace

class TestDrafts : public QObject
{
    Q_OBJECT

private slots:
    void aDraftIsCloseToTheCurve()
    {
        const Excerpt zipf = generated("zipf");
        for (const char* policy : {"belady", "fifo", "s3fifo"})
            QVERIFY2(meanError(zipf, policy, Unit::Items) < 1, policy);
        QVERIFY(meanError(generated("store", true), "lru", Unit::Items) < 3);
        QVERIFY(meanError(generated("store"), "gdsf", Unit::Bytes) < 3);
    }

    void aShortTraceIsItsOwnMiniature()
    {
        QCOMPARE(meanError(excerptOf(keyList(mixedKeys(1, 40'000, 3000))), "arc", Unit::Items), 0.0);
    }

    void aMiniatureSpansTheWholeTraceWithinItsBudget()
    {
        Miniatures miniatures;
        std::vector<KeyId> ids(50'000);
        for (KeyId phase = 0; phase < 40; ++phase) {
            std::ranges::fill(ids, phase / 4);
            miniatures.add({ids, {}, {}});
        }
        const Excerpt small = miniatures.excerpt(0, {}, nullptr);
        QVERIFY(small.accesses <= Miniatures::budget && small.accesses >= Miniatures::budget / 2);
        QVERIFY(small.trace->keyCount() >= 8);
    }

    void anExactPointCorrectsItsNeighboursAndIsNoEstimate()
    {
        MissCurve curve;
        curve.setDraft({{1, {900, 0}}, {32, {600, 0}}, {64, {500, 0}}, {1024, {100, 0}}});
        curve.add({64, {540, 0}});
        const auto valueAt = [&](std::uint64_t capacity) { return curve.at(capacity).value_or(MissCurve::Value()); };
        QVERIFY(valueAt(32).isInterpolated && !valueAt(64).isInterpolated);
        QCOMPARE((Keys{valueAt(1).misses.count, valueAt(32).misses.count, valueAt(64).misses.count}),
                 (Keys{900, 620, 540}));
        QCOMPARE(curve.outline(4).size(), 1U);
        QCOMPARE(curve.drawnThrough({}).size(), 4U);
    }

    void onlyBendsAndCliffsAreRefined()
    {
        const auto straight = [](std::uint64_t capacity) { return 1 - std::log2(static_cast<double>(capacity)) / 20; };
        const auto cliff = [](std::uint64_t capacity) { return capacity < 1500 ? 0.9 : 0.1; };
        QCOMPARE(refined(straight, straight).size(), 5U);
        for (const std::set<std::uint64_t>& asked : {refined(cliff, straight), refined(straight, cliff)})
            QVERIFY(asked.contains(1408) && asked.contains(1536) && asked.size() < 24);
    }

    void draftsComeFirstAndThenGiveWay()
    {
        // On a busy machine, a second worker could finish the outline while the first is still drafting.
        resources::setThreads(1);
        const auto useAllThreads = qScopeGuard([] { resources::setThreads(0); });
        View view = overview();
        view.policies = policiesNamed("lru,sieve");
        std::atomic<Session*> running = nullptr;
        std::atomic<bool> sawDraft = false;
        const auto curveIn = [](const Results& results) {
            return results.whole ? results.whole->curve(policyNamed("sieve"), Unit::Items) : MissCurve();
        };
        Session session(
            workloadNamed("phases").source(), {}, view,
            [&] {
                if (const Session* own = running; own && own->results()->stage == Results::Stage::Ready)
                    sawDraft = sawDraft || curveIn(*own->results()).isDrafted();
            },
            RunMode::Interactive);
        running = &session;
        const MissCurve curve = curveIn(*session.waitUntilIdle());
        running = nullptr;
        QVERIFY(sawDraft && !curve.isDrafted());
        const MissCurve::Point point = curve.points().at(curve.points().size() / 2);
        QCOMPARE(point.misses, simulate(generated("phases"), policyNamed("sieve"), {point.capacity}));
    }

    void aLiveStoreHasEstimatesForEveryRow()
    {
        const Scratch scratch;
        const auto requests = naive::mixedRequests(1, 3000, 90, true);
        View view = overview();
        view.policies = policiesNamed("lru,arc");
        view.capacities[0] = CapacitySpec::parse("20");
        const Session session(
            TraceSource::followedFile(scratch.write("log", naive::storeTable(requests, 30)).toStdString()), {}, view,
            [] {}, RunMode::Interactive);
        const std::string outcomes = naive::storeOutcomes("arc", requests, {20});
        const auto arc = [&] { return policyRowsOf(Scene(view, session.results())).at(1); };
        QTRY_COMPARE_WITH_TIMEOUT(arc().figures[0].value_or(Figure()).misses.count,
                                  outcomes.size() - std::ranges::count(outcomes, 'h'), 60'000);
        QVERIFY(arc().figures[0].value_or(Figure()).isEstimate && arc().figures[1] && arc().gap);
    }
};

QTEST_GUILESS_MAIN(TestDrafts)
#include "tst_drafts.moc"
