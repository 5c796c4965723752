#include "engine/curves/simulation.h"
#include "engine/features/hot_spots/companions.h"
#include "engine/features/over_time/heat_map.h"
#include "engine/features/over_time/hit_timeline.h"
#include "engine/features/overview/histogram.h"
#include "engine/features/policy_panel/policy_table.h"
#include "engine/features/programs/recording/program.h"
#include "engine/session/live_working_set.h"
#include "engine/session/session.h"
#include "tests/support/naive.h"
#include "tests/support/views.h"

#include <sys/stat.h>

#include <fstream>
#include <numeric>

using namespace cachescope;
using namespace cachescope::test;

namespace {

View viewAt(std::uint64_t a, std::uint64_t b)
{
    View view = overview();
    view.capacities = {CapacitySpec::of({a}), CapacitySpec::of({b})};
    return view;
}

std::unique_ptr<Session> liveSession(const TraceSource& source)
{
    return std::make_unique<Session>(
        source, ReadOptions(), overview(), [] {}, RunMode::Interactive);
}

} // namespace

class TestSession : public QObject
{
    Q_OBJECT

private slots:
    void figuresEndUpExact()
    {
        const Keys keys = mixedKeys(1, 1500, 70);
        View view = viewAt(19, 37);
        Session session(TraceSource::text("test", keyList(keys)), {}, view);
        const Scene scene(view, session.waitUntilIdle());
        for (const PolicyRow& row : policyRowsOf(scene)) {
            const Figure figure = row.figures[0].value_or(Figure());
            QCOMPARE(figure.misses.count, naive::misses(row.policy.name(), keys, 19));
            QVERIFY(!figure.isEstimate);
        }
        std::uint64_t hits = 0;
        for (const auto& bin : distanceHistogram(*scene.resolved().findings, {19}, Binning::Octaves).bins)
            hits += bin.hits;
        QCOMPARE(hits, keys.size() - naive::misses("lru", keys, 19));
        QVERIFY(scene.resolved().findings->curve(policyNamed("sieve"), Unit::Items).points().empty());

        // While a slider moves, only LRU and Belady are exact.
        view = viewAt(21, 37);
        view.isSettled = false;
        session.setView(view);
        for (const PolicyRow& row : policyRowsOf(Scene(view, session.waitUntilIdle())))
            QCOMPARE(row.figures[0].value_or(Figure()).isEstimate, !row.policy.kind().isMonotone);
    }

    void aPolicyThatKeepsLargeObjectsOutMissesPastTheFootprint()
    {
        View view = overview();
        view.policies = policiesNamed("s3fifo");
        view.unit = Unit::Bytes;
        view.capacities = {CapacitySpec::parse("200B"), CapacitySpec::parse("1000B")};
        view.targetHitRate = 0.5;
        Session session(TraceSource::text("test", "key,size\nbig,100\nsmall,1\nbig,100\nbig,100\n"), {}, view);
        const PolicyRow row = policyRowsOf(Scene(view, session.waitUntilIdle())).at(0);
        QCOMPARE(row.figures[0].value_or(Figure()).misses.count, 4U);
        QCOMPARE(row.figures[1].value_or(Figure()).misses.count, 2U);
        QCOMPARE(row.needs.value_or(CapacitySearch()).capacity, 1000U);
    }

    void aChangedSeedGivesFreshResults()
    {
        const std::string text = keyList(mixedKeys(1, 5000, 300));
        View view = viewAt(50, 90);
        view.policies = policiesNamed("random");
        view.askFor({&hitTimelineTopic});
        Session session(TraceSource::text("test", text), {}, view);
        std::set<std::uint64_t> counts;
        for (view.seed = 1; view.seed <= 3; ++view.seed) {
            session.setView(view);
            const Scene scene(view, session.waitUntilIdle());
            const std::uint64_t expected =
                simulate(excerptOf(text), policyNamed("random").seeded(view.seed), {50}).count;
            QCOMPARE(policyRowsOf(scene).at(0).figures[0].value_or(Figure()).misses.count, expected);
            std::uint64_t overTime = 0;
            for (const HitTimeline::Slice& slice : hitTimelineIn(scene.first(), scene.policies().at(0))->slices)
                overTime += slice.outcome.misses.count;
            QCOMPARE(overTime, expected);
            counts.insert(expected);
        }
        QCOMPARE(counts.size(), 3U);
    }

    void planningIsOffTheCallersThreadAndMayThrow()
    {
        static std::atomic<std::thread::id> planner;
        View view = viewAt(1, 2);
        Session session(TraceSource::text("test", "1 2 3 1"), {}, view);
        session.waitUntilIdle();
        const Topic throwing{.steps = {{[](Asker&, const View&, const ResolvedView&) {
                                 planner = std::this_thread::get_id();
                                 throw std::bad_alloc();
                             }}}};
        view.askFor({&throwing, &heatMapTopic});
        session.setView(view);
        const Scene scene(view, session.waitUntilIdle());
        QVERIFY(planner.load() != std::this_thread::get_id());
        QVERIFY(scene.failureOf(throwing) && scene.failureOf(throwing)->remedy == Failure::Remedy::Sampling);
        QVERIFY(scene.covers(heatMapTopic) && !scene.failureOf(heatMapTopic) && !scene.failureOf(curvesTopic));

        std::erase(view.topics, &throwing);
        session.setView(view);
        QVERIFY(session.waitUntilIdle()->failedTopics.empty());
    }

    void onlyTheTopicsOfTheViewAreComputed()
    {
        View view;
        view.topics = {&heatMapTopic};
        Session session(TraceSource::text("test", keyList(mixedKeys(3, 3000, 200))), {}, view);
        const auto fifoPoints = [&] {
            session.setView(view);
            const Scene scene(view, session.waitUntilIdle());
            return scene.first().findings()->curve(policyNamed("fifo"), Unit::Items).points().size();
        };
        // Every curve has its floor, which takes no simulation.
        const std::size_t floorAlone = fifoPoints();
        QVERIFY(floorAlone <= 1);
        view.topics = {&figuresTopic};
        QCOMPARE(fifoPoints(), floorAlone + 2);
        view.topics = {&curvesTopic};
        QVERIFY(fifoPoints() > 30);
    }

    void aNewWindowCatchesUpWithoutReplayingAllAtOnce()
    {
        const Keys keys = mixedKeys(3, 60'000, 500);
        const ReadOptions options;
        Trace trace;
        LiveWorkingSet live(trace, options);
        WorkingSetRecorder direct(Records(70), options);
        Keys windows;
        for (std::size_t begin = 0; begin < keys.size(); begin += 1000) {
            const std::vector<KeyId> ids(keys.data() + begin, keys.data() + begin + 1000);
            Keys records(ids.size());
            std::iota(records.begin(), records.end(), begin + 1);
            const AccessBatch batch{ids, records, {}, 0, *std::max_element(keys.begin(), keys.end()) + 1};
            trace.append(batch);
            direct.add(batch);
            live.follow(batch, Records(begin < 40'000 ? 10 : 70));
            windows.push_back(live.series()->window.count());
        }
        QCOMPARE(windows.at(42), 10U);
        QCOMPARE(windows.back(), 70U);
        const auto extremesOf = [](const WorkingSetSeries& series) {
            Keys extremes;
            for (const WorkingSetSeries::Bin& bin : series.bins)
                extremes.insert(extremes.end(), {bin.low, bin.high});
            return extremes;
        };
        QCOMPARE(extremesOf(*live.series()), extremesOf(direct.series()));
    }

    void summaryFollowsTheNumbers()
    {
        View view = viewAt(3, 6);
        view.policies = policiesNamed("belady,lru,fifo");
        view.latencies = {parseLatency("1ns"), parseLatency("101 ns")};
        Session session(TraceSource::text("test", "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1"), {}, view);
        const Scene scene(view, session.waitUntilIdle());
        QCOMPARE(summaryOf(scene),
                 "At 3 keys, LRU is the best practical policy shown, hitting 40.0%; 50% of its misses are first "
                 "uses. Going to 6 keys gives 70.0%, with 50% fewer misses.");
        const PolicyRow lru = policyRowOf(scene, lruPolicy());
        QCOMPARE(lru.gap.value_or(Difference()).pointsText(false), "15.0");
        QCOMPARE(lru.meanAccessTime.value_or(std::chrono::seconds(0)).count(), 61e-9);
    }

    void pipeIsChartedWhileItIsOpen()
    {
        const Scratch scratch;
        const std::string path = scratch.filePath("pipe").toStdString();
        QCOMPARE(mkfifo(path.c_str(), 0600), 0);
        const auto session = liveSession(TraceSource::file(path));
        std::ofstream pipe(path);
        pipe << "1\n2\n1\n" << std::flush;
        QTRY_COMPARE(session->results()->info.counts.accesses, 3U);
        pipe << "3\n4" << std::flush;
        QTRY_COMPARE(session->results()->info.counts.accesses, 4U);
        QCOMPARE(session->results()->stage, Results::Stage::Loading);

        // The reader is now waiting for the rest of a line.
        session->stopLoading();
        const auto results = session->waitUntilIdle();
        QVERIFY(results->info.isPartial);
        QCOMPARE(results->info.counts.accesses, 4U);
        QCOMPARE(results->workingSet->records.last, 4U);
    }

    void stopWorksBeforeAPipeHasAWriter()
    {
        const Scratch scratch;
        const std::string path = scratch.filePath("pipe").toStdString();
        QCOMPARE(mkfifo(path.c_str(), 0600), 0);
        const auto session = liveSession(TraceSource::file(path));
        session->stopLoading();
        QCOMPARE(session->waitUntilLoaded()->stage, Results::Stage::Cancelled);
    }

    void followsAGrowingFile()
    {
        const Scratch scratch;
        const std::string path = scratch.write("log", "a\nb\nc\n").toStdString();
        const auto session = liveSession(TraceSource::followedFile(path));
        QTRY_COMPARE(session->results()->info.counts.accesses, 3U);
        std::ofstream(path, std::ios::app) << "a\nd\n";
        QTRY_COMPARE(session->results()->info.counts.accesses, 5U);
        std::ofstream(path) << "";
        VERIFY_CONTAINS(session->waitUntilLoaded()->info.warnings.at(0).c_str(), "truncated");
    }

    void recordsAProgramWithoutAShell()
    {
        const Scratch scratch;
        const QString odd = scratch.filePath("a b;$HOME");
        const auto results = liveSession(programSource({{"touch", odd.toStdString()}}))->waitUntilLoaded();
        QVERIFY(QFile::exists(odd));
        QCOMPARE(results->info.format, "recording");
        QVERIFY(results->info.counts.fetches > 10'000);
        QCOMPARE(results->info.warnings, std::vector<std::string>());
    }

    void stopEndsARecordedProgram()
    {
        const Scratch scratch;
        const QString pidFile = scratch.filePath("pid");
        const auto session =
            liveSession(programSource({{"sh", "-c", "echo $$ > \"$0\"; while :; do :; done", pidFile.toStdString()}}));
        QTRY_VERIFY_WITH_TIMEOUT(contentOf(pidFile).endsWith('\n'), 60'000);
        QVERIFY(QFile::exists("/proc/" + contentOf(pidFile).trimmed()));
        session->stopLoading();
        QVERIFY(session->waitUntilLoaded()->info.isPartial);
        QVERIFY(!QFile::exists("/proc/" + contentOf(pidFile).trimmed()));
    }

    void missingValgrindSaysHowToInstallIt()
    {
        const QByteArray path = qgetenv("PATH");
        qputenv("PATH", "/nonexistent");
        const QString error = errorOf<InputError>([] { TraceReader(programSource({{"/bin/true"}}), {}); });
        qputenv("PATH", path);
        VERIFY_CONTAINS(error, "apt install valgrind");
    }

    void randomRequestsLeaveNoStaleResult()
    {
        std::mt19937 random(7);
        const std::string text = sizedTable(mixedKeys(2, 40'000, 3000), 500);
        const auto trace = traceOf(text);
        for (int round = 0; round < 12; ++round) {
            View view = overview();
            Session session(TraceSource::text("test", text), {}, view);
            for (int step = 0; step < 12; ++step) {
                std::this_thread::sleep_for(std::chrono::microseconds(random() % 4000));
                view.unit = static_cast<Unit>(random() % 2);
                view.policies = {allPolicies()[random() % allPolicies().size()], beladyPolicy()};
                view.capacities[0] = CapacitySpec::of({1 + random() % 2500, view.unit});
                view.window = Records(1 + random() % 9000);
                view.topics = overviewTopics();
                if (random() % 2 == 0)
                    view.askFor({&companionsTopic, &heatMapTopic, &hitTimelineTopic});
                view.companionsOf = static_cast<KeyId>(random() % 100);
                view.seed = random() % 2;
                if (random() % 3 == 0)
                    view.selection = random() % 3 == 0 ? std::optional<Selection>()
                                                       : Selection{{1 + random() % 20'000, 30'000}, random() % 2 == 0};
                session.setView(view);
            }
            // The other rounds end with their work under way.
            if (round % 3 != 0)
                continue;
            const Scene scene(view, session.waitUntilIdle());
            const Excerpt excerpt = view.selection ? Excerpt::of(trace, *view.selection, {}) : Excerpt::whole(trace);
            for (const PolicyRow& row : policyRowsOf(scene))
                QCOMPARE(row.figures[0].value_or(Figure()).misses,
                         simulate(excerpt, row.policy, scene.resolved().capacities[0]));
            QCOMPARE(scene.first().results().workingSet->window, view.window);
            for (const Topic* topic : view.topics)
                QVERIFY(scene.covers(*topic));
        }
    }
};

QTEST_GUILESS_MAIN(TestSession)
#include "tst_session.moc"
