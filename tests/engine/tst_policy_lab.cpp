#include "engine/core/text.h"
#include "engine/curves/key_by_key_player.h"
#include "engine/curves/simulation.h"
#include "engine/features/ranking/ranking.h"
#include "engine/features/stores/store_rules.h"
#include "engine/policies/plugins/plugin.h"
#include "engine/session/saving/saved_analysis.h"
#include "engine/session/session.h"
#include "tests/support/naive_store.h"
#include "tests/support/views.h"

using namespace cachescope;
using namespace cachescope::test;

namespace {

std::uint64_t sizeOf(std::uint64_t key)
{
    return sizeOfKey(key, 40);
}

Tally writtenBy(const Excerpt& excerpt, const char* policy, Capacity capacity)
{
    Simulation simulation(excerpt, policyNamed(policy), capacity, {}, Simulation::Counting::WritesToo);
    simulation.tallyTo(excerpt.range.end);
    return simulation.written().value_or(Tally());
}

Scene finished(const std::string& trace, const View& view)
{
    return {view, Session(TraceSource::text("t", trace), {}, view).waitUntilIdle()};
}

std::string plugin(const char* name)
{
    return PROGRAM_DIR "/" + std::string(name) + ".so";
}

} // namespace

class TestPolicyLab : public QObject
{
    Q_OBJECT

private slots:
    void everyStopOfEveryParameterRunsAndIsSpelledBack()
    {
        const Excerpt excerpt = excerptOf(sizedTable(mixedKeys(2, 300, 20), 40));
        for (const Policy& policy : allPolicies()) {
            QVERIFY(!policy.kind().winsWhen.empty());
            for (std::size_t parameter = 0; parameter < policy.parameters().size(); ++parameter) {
                const std::vector<Policy> variants = Sweep{policy, parameter}.variants(Bytes(40));
                QVERIFY2(variants.size() >= 2 && variants.size() <= 20, policy.name().c_str());
                for (const Policy& variant : variants) {
                    QCOMPARE(policyNamed(variant.name()), variant);
                    for (const std::uint64_t capacity : {1, 7})
                        QVERIFY(simulate(excerpt, variant, {capacity}).count
                                >= simulate(excerpt, policyNamed("belady-bypass"), {capacity}).count);
                }
            }
        }
    }

    void aBadParameterSaysWhatIsAllowed()
    {
        for (const auto& [name, complaint] : {std::pair{"lru-k:k=2.5", "a whole number from 1 to 8"},
                                              {"lru:admit=1", "one of all, second-use, tinylfu"},
                                              {"lru:max-size=0", "a size such as"},
                                              {"slru:protected=nan", "from 0 to 1"},
                                              {"s3fifo:smal=1", "small, ghost, promote"}})
            VERIFY_CONTAINS(errorOf<UsageError>([text = name] { policyNamed(text); }), complaint);
        QCOMPARE(policyNamed("s3fifo:small=0.10").with(1, 0.5).name(), "s3fifo:ghost=0.5");
        QCOMPARE(partOf(100, 0.29), 29U);
        VERIFY_CONTAINS(errorOf<UsageError>([] { simulate(excerptOf("1 2"), policyNamed("lru:max-size=1KiB"), {1}); }),
                        "no sized objects");
    }

    void admissionStandsInFrontOfEveryPolicy_data()
    {
        QTest::addColumn<int>("unused");
        for (const Policy& policy : allPolicies())
            QTest::newRow(policy.name().c_str()) << 0;
    }

    void admissionStandsInFrontOfEveryPolicy()
    {
        const Keys keys = mixedKeys(3, 700, 40);
        const Excerpt excerpt = excerptOf(sizedTable(keys, 40));
        for (const char* admission : {":admit=second-use", ":max-size=25B", ":admit=second-use:max-size=30B"}) {
            const Policy policy = policyNamed(QTest::currentDataTag() + std::string(admission));
            for (const Capacity capacity : {Capacity{1}, {9}, {300, Unit::Bytes}}) {
                naive::Cache cache{capacity.amount};
                cache.size = sizeOf;
                cache.weight = capacity.unit == Unit::Bytes ? cache.size : cache.weight;
                if (Circumstances{capacity.unit}.allow(policy))
                    QCOMPARE(simulate(excerpt, policy, capacity).count,
                             std::uint64_t(std::ranges::count(naive::outcomes(policy.name(), keys, cache), true)));
            }
        }
    }

    void theVictimThatIsJudgedIsTheOneThatGoes_data() { admissionStandsInFrontOfEveryPolicy_data(); }
    void theVictimThatIsJudgedIsTheOneThatGoes()
    {
        const Policy policy = policyNamed(QTest::currentDataTag());
        const Excerpt excerpt = excerptOf(keyList(mixedKeys(5, 3000, 60)));
        std::uint64_t position = 0;
        const auto cache = makeCache(
            policy,
            {.excerpt = excerpt, .capacity = {12}, .parameters = policy.parametersByName(), .position = &position});
        std::size_t evictions = 0;
        for (; position < excerpt.range.end; ++position) {
            const KeyId id = excerpt.trace->ids()[position];
            const auto victim = cache->contains(id) ? std::nullopt : cache->victimFor(id);
            QVERIFY(!victim || cache->contains(*victim));
            if (victim && position % 3 == 0)
                continue;
            cache->access(id);
            // W-TinyLFU holds a comparison of its own.
            QVERIFY(!victim || !cache->contains(*victim) || policy.name() == "wtinylfu");
            evictions += victim ? 1 : 0;
        }
        QVERIFY(policy.name() == "redis-basic" ? evictions == 0 : evictions > 100);
    }

    void tinyLfuAdmitsOnlyTheMorePopular()
    {
        // 3 needs a second use to outrank 1, and then evicts it.
        const Excerpt excerpt = excerptOf("1 2 3 3 3 2 1");
        QCOMPARE(simulate(excerpt, policyNamed("lru:admit=tinylfu"), {2}).count, 5U);
        QCOMPARE(writtenBy(excerpt, "lru:admit=tinylfu", {2}).count, 3U);
    }

    void countsWhatIsWritten()
    {
        const std::string text = "key,size\na,10\nb,200\na,10\nc,30\nb,200\nc,30\n";
        QCOMPARE(writtenBy(excerptOf(text), "lru", {1}), (Tally{6, 480}));
        QCOMPARE(writtenBy(excerptOf(text), "lru", {100, Unit::Bytes}), (Tally{2, 40}));
        QCOMPARE(writtenBy(excerptOf(text), "fifo:admit=second-use:max-size=20B", {5}), (Tally{1, 10}));
        ReadOptions options;
        options.warmup = Records(2);
        QCOMPARE(writtenBy(excerptOf(text, options), "lru", {5}), (Tally{1, 30}));
        options = {};
        options.playback = storePlayback();
        QCOMPARE(writtenBy(excerptOf("op,key,size\nget,a,10\nset,a,10\nget,a,10\nset,b,5\n", options), "lru", {5}),
                 (Tally{2, 15}));
    }

    void countingWritesChangesNoMiss_data() { admissionStandsInFrontOfEveryPolicy_data(); }
    void countingWritesChangesNoMiss()
    {
        const Policy policy = policyNamed(QTest::currentDataTag());
        const Excerpt excerpt = Excerpt::of(traceOf(sizedTable(mixedKeys(8, 4000, 90), 40)), {{500, 3000}}, {});
        for (const Capacity capacity : {Capacity{1}, {20}, {500, Unit::Bytes}}) {
            if (Circumstances{capacity.unit}.allow(policy))
                QCOMPARE(Simulation(excerpt, policy, capacity, {}, Simulation::Counting::WritesToo)
                             .tallyTo(excerpt.range.end)
                             .misses,
                         simulate(excerpt, policy, capacity));
        }
    }

    void admissionKeepsAPolicyAboveTheFloor()
    {
        View view = overview();
        view.policies = policiesNamed("lru:admit=second-use");
        view.capacities[0] = CapacitySpec::parse("1000");
        view.targetHitRate = 0.6;
        const Scene live = finished("1 2 1 2 1 2", view);
        const Scratch scratch;
        const Results saved =
            readSavedAnalysis(scratch.write("a", savedAnalysisText(live.first().results(), view)).toStdString());
        for (const Scene& scene : {live, Scene(saved.savedView.value_or(View()), shared(saved))}) {
            const PolicyRow row = policyRowsOf(scene).at(0);
            QCOMPARE(row.figures[0].value_or(Figure()).misses.count, 4U);
            QCOMPARE(row.written.value_or(Tally()).count, 2U);
            QCOMPARE(row.needs.value_or(CapacitySearch()).state, CapacitySearch::State::KeptOut);
            QVERIFY(!figureOf(scene.first(), row.policy, 2000));
        }
    }

    void ranksEveryPolicyAndSavesNoCurveOfOnePoint()
    {
        const Keys keys = mixedKeys(4, 900, 60);
        View view = overview();
        view.policies = policiesNamed("lru,slru:protected=0.5");
        view.capacities[0] = CapacitySpec::parse("20");
        view.ranksAll = true;
        view.askFor({&rankingTopic});
        const Scene scene = finished(sizedTable(keys, 1), view);
        const Ranking ranking = rankingOf(scene.first());
        QVERIFY(ranking.isComplete() && scene.covers(rankingTopic));
        QCOMPARE(ranking.entries.size(), allPolicies().size() + 1);
        QVERIFY(
            std::ranges::is_sorted(ranking.entries, {}, [](const auto& entry) { return entry.figure.misses.count; }));
        QVERIFY(!ranking.entries[0].place && !ranking.entries[1].place && ranking.entries[2].place == 1U);
        QCOMPARE(ranking.entries[2].figure.misses,
                 simulate(excerptOf(sizedTable(keys, 1)), ranking.best(1).at(0), {20}));
        QVERIFY(!contains(savedAnalysisText(scene.first().results(), view), "sieve"));
    }

    void aSavedAnalysisOpensWithoutItsPlugin()
    {
        View view = overview();
        view.policies = {loadPlugin(plugin("my_clock")), policyNamed("clock"), policyNamed("s3fifo:small=0.05")};
        const Scene live = finished(keyList(mixedKeys(1, 900, 60)), view);
        const Scratch scratch;
        // Under another name, it is one that this process has not loaded.
        const QString text =
            QString::fromStdString(savedAnalysisText(live.first().results(), view)).replace("my-clock", "gone");
        const Results saved = readSavedAnalysis(scratch.write("a", text.toStdString()).toStdString());
        QVERIFY(saved.info.warnings.empty() && !findPolicy("gone"));
        const std::vector<PolicyRow> rows = policyRowsOf({saved.savedView.value_or(View()), shared(saved)});
        QCOMPARE(namesOf({rows.at(0).policy, rows.at(2).policy}),
                 (std::vector<std::string>{"s3fifo:small=0.05", "gone"}));
        QCOMPARE(rows[2].figures[0].value_or(Figure()).misses,
                 policyRowsOf(live).at(1).figures[0].value_or(Figure()).misses);
        VERIFY_CONTAINS(errorOf<UsageError>([&] { simulate(excerptOf("1 2"), rows[2].policy, {1}); }), "not loaded");
    }

    void theExamplePluginIsClock()
    {
        QCOMPARE(loadPlugin(plugin("my_clock")), loadPlugin(plugin("my_clock")));
        ReadOptions asStore;
        asStore.playback = storePlayback();
        const std::string commands = naive::storeTable(naive::mixedRequests(1, 5000, 200, true), 40);
        for (const Excerpt& excerpt : {excerptOf(commands), excerptOf(commands, asStore)}) {
            for (const std::string admission : {"", ":admit=tinylfu"}) {
                for (const Capacity capacity : {Capacity{1}, {30}, {700, Unit::Bytes}})
                    QCOMPARE(simulate(excerpt, policyNamed("my-clock" + admission), capacity),
                             simulate(excerpt, policyNamed("clock" + admission), capacity));
            }
        }
    }

    void aBrokenPluginIsRefusedWithAReason()
    {
        for (const auto& [name, complaint] : {std::pair{"future_version", "built for version 2"},
                                              {"no_symbol", "does not define cachescope_policy"},
                                              {"no_function", "no victim function"},
                                              {"absent", "No such file"}})
            VERIFY_CONTAINS(errorOf<InputError>([file = name] { loadPlugin(plugin(file)); }), complaint);
        const Policy careless = loadPlugin(plugin("careless"));
        const Excerpt excerpt = excerptOf("1 2 3 1 2");
        QCOMPARE(simulate(excerpt, careless, {2}).count, 4U);
        for (const char* offset : {"offset=1", "offset=1000"})
            VERIFY_CONTAINS(errorOf<Problem>([&] { simulate(excerpt, careless.with(offset), {2}); }),
                            "as its victim, which is not cached");
    }
};

QTEST_GUILESS_MAIN(TestPolicyLab)
#include "tst_policy_lab.moc"
