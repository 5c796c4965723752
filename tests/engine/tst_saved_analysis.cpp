#include "engine/core/atomic_file.h"
#include "engine/features/corpus/corpus.h"
#include "engine/features/overview/overview_tables.h"
#include "engine/features/policy_panel/policy_csv.h"
#include "engine/features/policy_panel/policy_table.h"
#include "engine/features/stores/store_tables.h"
#include "engine/session/messages/saved_limits.h"
#include "engine/session/saving/saved_analysis.h"
#include "engine/session/session.h"
#include "tests/support/naive.h"
#include "tests/support/views.h"

using namespace cachescope;
using namespace cachescope::test;

namespace {

constexpr const char* versionOne = SOURCE_DIR "/tests/fixtures/version-1.cachescope";

Scene sceneOfFile(const QString& path)
{
    const auto results = std::make_shared<const Results>(readSavedAnalysis(path.toStdString()));
    return {results->savedView.value_or(View()), results};
}

std::string savedText(const std::string& trace, const View& view)
{
    return savedAnalysisText(*Session(TraceSource::text("test", trace), {}, view).waitUntilIdle(), view);
}

} // namespace

class TestSavedAnalysis : public QObject
{
    Q_OBJECT

private slots:
    void keepsWhatWasShown()
    {
        View view = overview();
        view.unit = Unit::Bytes;
        view.capacities = {CapacitySpec::parse("3333B"), CapacitySpec::parse("10%")};
        view.selection = {{100, 1900}, true};
        view.latencies = {parseLatency("1ms"), parseLatency("9ms")};
        Session session(TraceSource::text("test", sizedTable(mixedKeys(1, 2000, 200), 400)), {}, view);
        const Scene live(view, session.waitUntilIdle());
        const Scratch scratch;
        const Scene saved = sceneOfFile(scratch.write("a", savedAnalysisText(live.first().results(), view)));
        QCOMPARE(csv::policies(saved), csv::policies(live));
        QCOMPARE(csv::workingSet(saved, {}), csv::workingSet(live, {}));
        QCOMPARE(csv::histogram(saved, ReuseMeasure::Time, false, {}),
                 csv::histogram(live, ReuseMeasure::Time, false, {}));
        QCOMPARE(csv::histogram(saved, ReuseMeasure::Distance, false, {}),
                 csv::histogram(live, ReuseMeasure::Distance, false, {}));
        QCOMPARE(saved.settings(), live.settings());
        QVERIFY(figureOf(saved.first(), lruPolicy(), 3401).value_or(Figure()).isEstimate);
    }

    /// The fixture must never be regenerated: it stands for the files that users have.
    void opensVersionOne()
    {
        const Scene scene = sceneOfFile(versionOne);
        QCOMPARE(scene.info().name, "pages.csv");
        QCOMPARE(scene.info().counts.accesses, 20U);
        QCOMPARE(scene.info().counts.footprint, Bytes(2300));
        QCOMPARE(scene.resolved().capacities[0], Capacity{3});
        QCOMPARE(scene.view().targetHitRate, 0.5);
        QCOMPARE(scene.first().results().workingSet->bins.at(4).high, 4U);
        QCOMPARE(scene.first().results().times->timeAt(20), 1700000019.0);
        for (const auto& [policy, misses] : {std::pair{"fifo", 15U}, {"lru", 12U}, {"belady", 9U}})
            QCOMPARE(figureOf(scene.first(), policyNamed(policy), 3).value_or(Figure()).misses.count, misses);
    }

    /// The first release saved this one in bytes, when ARC could take only objects. It is never regenerated either.
    void versionOneInBytesStillLeavesOutArc()
    {
        const Scene scene = sceneOfFile(SOURCE_DIR "/tests/fixtures/version-1-bytes.cachescope");
        QCOMPARE(whatSavedLacks(scene.first().results(), scene.view()), "");
        QCOMPARE(scene.policies(), policiesNamed("belady,lru,lfuda,fifo,s3fifo"));
        VERIFY_CONTAINS(csv::policies(scene).c_str(), "\npages.csv,belady,A,600,bytes,requests,0.4,12,true,0.25,,\n");

        View inBytes = overview();
        inBytes.unit = Unit::Bytes;
        const Scratch scratch;
        QVERIFY(sceneOfFile(scratch.write("a", savedText("key,size\na,1\nb,2\na,1\n", inBytes)))
                    .view()
                    .shows(policyNamed("arc")));
    }

    /// Nor this one. Of its four reads, one is of a key never stored, one comes too late, and one follows an eviction
    /// at A.
    void opensVersionTwo()
    {
        const Scene scene = sceneOfFile(SOURCE_DIR "/tests/fixtures/version-2.cachescope");
        QCOMPARE(Scene::headline(scene.info()), "Key-value store · 4 reads · 3 keys (60 B)");
        VERIFY_CONTAINS(scene.settings().c_str(), "TTL 1 min for keys without one · only writes store");
        const Policy lru = scene.resolved().asSimulated(lruPolicy());
        QCOMPARE(causeSharesOf(scene.first(), lru, 1).value_or(CauseShares()).shares,
                 (ByCause<double>{{0.25, 0.25, 0, 0.25}}));
        QCOMPARE(floorFigureOf(scene.first()).value_or(Figure()).hitRate, 0.5);
        QCOMPARE(scene.first().liveData()->bins.at(1).high, 2U);
        QCOMPARE(ttlCurveIn(scene.first(), lru)->at(std::chrono::seconds(1)).count, 4U);
    }

    void damagedAndNewerFilesSaySo()
    {
        const Scratch scratch;
        const auto refusal = [&](const QByteArray& content) {
            return errorOf<InputError>([&] { sceneOfFile(scratch.write("a.cachescope", content.toStdString())); });
        };
        const auto edited = [](const char* from, const char* to) { return contentOf(versionOne).replace(from, to); };
        VERIFY_CONTAINS(refusal(edited("\"version\":1", "\"version\":3")), "newer CacheScope");
        VERIFY_CONTAINS(refusal(contentOf(versionOne).left(900)), "a.cachescope: is damaged or cut off");
        VERIFY_CONTAINS(refusal("[1]"), "is not a CacheScope analysis");
        VERIFY_CONTAINS(refusal(QByteArray(100'000, '[')), "is not a CacheScope analysis");
        VERIFY_CONTAINS(refusal(edited("\"whole\"", "\"hole\"")), "damaged analysis: key 'whole' not found");
        VERIFY_CONTAINS(refusal(edited("[3,12,", "[3,99,")), "out of range");
        VERIFY_CONTAINS(refusal(edited("\"records_per_bin\":1", "\"records_per_bin\":0")), "working set");
        VERIFY_CONTAINS(refusal(edited("\"distinct\":6", "\"distinct\":-6")), "whole number");
    }

    void largeUnknownMembersDoNotHangTheReader()
    {
        const Scratch scratch;
        const auto withMember = [&](const std::string& value) {
            return scratch.write("a.cachescope",
                                 contentOf(versionOne)
                                     .replace("\"trace\":", ("\"later\":" + value + ",\"trace\":").c_str())
                                     .toStdString());
        };
        QCOMPARE(sceneOfFile(withMember('[' + repeated("{},", 300'000) + "{}]")).info().counts.accesses, 20U);
        std::string members = "{";
        for (int member = 0; member < 300'000; ++member)
            members += '"' + std::to_string(member) + "\":0,";
        VERIFY_CONTAINS(errorOf<InputError>([&] { sceneOfFile(withMember(members + "\"last\":0}")); }),
                        "too large an object");
    }

    void whatCouldNotBeReadAgainIsNotSaved()
    {
        const auto results = Session(TraceSource::text("test", "1 2 3 1"), {}, overview()).waitUntilIdle();
        const std::size_t size = savedAnalysisText(*results, overview()).size();
        QCOMPARE(savedAnalysisText(*results, overview(), Bytes(size)).size(), size);
        VERIFY_CONTAINS(errorOf<WriteError>([&] { savedAnalysisText(*results, overview(), Bytes(size - 1)); }),
                        "can be opened again");
    }

    void unknownPolicyIsLeftOut()
    {
        const Scratch scratch;
        const Scene scene =
            sceneOfFile(scratch.write("a", contentOf(versionOne).replace("\"fifo\"", "\"future\"").toStdString()));
        QCOMPARE(scene.info().warnings.size(), 1U);
        VERIFY_CONTAINS(scene.info().warnings.front().c_str(), "left out: future");
        QVERIFY(!scene.view().shows(policyNamed("fifo")));
        QCOMPARE(figureOf(scene.first(), beladyPolicy(), 3).value_or(Figure()).misses.count, 9U);

        View view = overview();
        view.policies = policiesNamed("sieve");
        QByteArray alone = QByteArray::fromStdString(savedText("1\n2\n1\n", view));
        QCOMPARE(sceneOfFile(scratch.write("b", alone.replace("sieve", "future").toStdString())).policies(),
                 policiesNamed("lru"));
    }

    void corpusRanksAgainstFifo()
    {
        View view = overview();
        view.policies = policiesNamed("lru,fifo,belady");
        view.extraCapacities = corpusCapacities();
        const Scratch scratch;
        CorpusRanking ranking(CapacitySpec::parse("10%"));
        std::vector<double> expected;
        for (unsigned seed = 1; seed <= 3; ++seed) {
            const Keys keys = mixedKeys(seed, 1500, 195);
            const std::uint64_t capacity = std::set(keys.begin(), keys.end()).size() / 10;
            expected.push_back(1
                               - static_cast<double>(naive::misses("belady", keys, capacity))
                                     / static_cast<double>(naive::misses("fifo", keys, capacity)));
            ranking.add(readSavedAnalysis(scratch.write("a", savedText(keyList(keys), view)).toStdString()));
        }
        std::sort(expected.begin(), expected.end());
        const CorpusRanking::Row best = ranking.rows().front();
        QCOMPARE(best.policy, beladyPolicy());
        QVERIFY(best.isExact);
        QCOMPARE(best.mean(), (expected[0] + expected[1] + expected[2]) / 3);
        QCOMPARE(best.percentile(0.5), expected[1]);
        QCOMPARE(best.percentile(0.25), (expected[0] + expected[1]) / 2);
    }
};

QTEST_GUILESS_MAIN(TestSavedAnalysis)
#include "tst_saved_analysis.moc"
