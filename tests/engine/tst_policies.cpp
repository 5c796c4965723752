#include "engine/curves/simulation.h"
#include "engine/policies/structures/frequency_sketch.h"
#include "tests/support/naive.h"

#include <numeric>
#include <random>

using namespace cachescope;
using namespace cachescope::test;

namespace {

std::vector<bool> outcomesOf(const Excerpt& excerpt, const Policy& policy, Capacity capacity)
{
    std::vector<bool> all;
    Simulation simulation(excerpt, policy, capacity, {});
    // In two runs, so that state must carry over.
    for (const std::uint64_t end : {excerpt.range.end / 3, excerpt.range.end})
        simulation.runTo(end, [&](auto, auto missed) { all.insert(all.end(), missed.begin(), missed.end()); });
    return all;
}

/// "h" for each hit and "M" for each miss. `accesses` is "1 2" or, with sizes, "a,40 b,90".
QString patternOf(const char* policy, Capacity capacity, QString accesses)
{
    const QString header = accesses.contains(',') ? "key,size\n" : "";
    const Excerpt excerpt = excerptOf((header + accesses.replace(' ', '\n') + '\n').toStdString());
    QString pattern;
    for (const bool missed : outcomesOf(excerpt, policyNamed(policy), capacity))
        pattern += missed ? 'M' : 'h';
    return pattern;
}

Policy policyOfRow()
{
    return policyNamed(QTest::currentDataTag());
}

void addRowForEachPolicy(Unit unit)
{
    QTest::addColumn<int>("unused");
    for (const Policy& policy : naive::policiesAndVariants({unit}))
        QTest::newRow(policy.name().c_str()) << 0;
}

} // namespace

class TestPolicies : public QObject
{
    Q_OBJECT

private slots:
    void textbookPageReplacement()
    {
        const Excerpt excerpt = excerptOf("7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1");
        QCOMPARE(simulate(excerpt, policyNamed("fifo"), {3}).count, 15U);
        QCOMPARE(simulate(excerpt, policyNamed("lru"), {3}).count, 12U);
        QCOMPARE(simulate(excerpt, policyNamed("belady"), {3}).count, 9U);
    }

    void fifoShowsBeladysAnomaly()
    {
        const Excerpt excerpt = excerptOf("1,2,3,4,1,2,5,1,2,3,4,5");
        QCOMPARE(simulate(excerpt, policyNamed("fifo"), {3}).count, 9U);
        QCOMPARE(simulate(excerpt, policyNamed("fifo"), {4}).count, 10U);
    }

    void lirsTakesARepeatForOneUse()
    {
        // 1 and 2 are LIR. Were 3 promoted by its repeat, 1 would become HIR, and 4 would evict it.
        QCOMPARE(patternOf("lirs", {3}, "1 2 3 3 4 1"), "MMMhMh");
        // With 2 in between, it is a reuse.
        QCOMPARE(patternOf("lirs", {3}, "1 2 3 2 3 4 1"), "MMMhhMM");
    }

    void gdsfKeepsOutItsOwnVictim()
    {
        constexpr Capacity capacity{64, Unit::Bytes};
        // At 1/32, c outranks neither a nor b.
        QCOMPARE(patternOf("gdsf", capacity, "a,16 b,32 b,32 c,32 a,16 b,32"), "MMhMhh");
        // It ties with b, which is the less recently used.
        QCOMPARE(patternOf("gdsf", capacity, "a,16 b,32 c,32 c,32 a,16"), "MMMhh");
        // b evicts a, which makes the age 1/32. Now c, at 1/32 + 1/60, outranks b, but would need the room of s as
        // well, so even b stays.
        QCOMPARE(patternOf("gdsf", capacity, "s,8 a,32 b,32 c,60 b,32 s,8"), "MMMMhh");
        // A refusal does not age the cache, so asking again does not help.
        QCOMPARE(patternOf("gdsf", {1}, "a,8 a,8 b,8 b,8 b,8 a,8"), "MhMMMh");
        // Keys without sizes always enter.
        QCOMPARE(patternOf("gdsf", {1}, "1 1 2 2 2 1"), "MhMhhM");
        // b has 1/32, from the age before it evicted a. At 1/32 + 1/64, c outranks that, and not 2/32.
        QCOMPARE(patternOf("gdsf", {1}, "a,32 b,32 c,64 c,64"), "MMMh");
    }

    void s3FifoKeepsOutWhatExceedsItsSmallQueue()
    {
        QCOMPARE(patternOf("s3fifo", {100, Unit::Bytes}, "a,10 b,11 c,95 b,11 c,95 a,10"), "MMMMMh");

        // Each object is a twentieth of the real cache, but half of the one that stands for it in the sample.
        std::string twice = "key,size\n";
        for (unsigned access = 0; access < 800; ++access)
            twice += std::to_string(access / 2) + ",50\n";
        ReadOptions options;
        options.sampleRate = 0.1;
        const Excerpt sample = excerptOf(twice, options);
        QCOMPARE(simulate(sample, policyNamed("s3fifo"), {1000, Unit::Bytes}).count, sample.trace->keyCount());
    }

    void s3FifoGoesOnPastPromotions()
    {
        // Promoting 1 to 19 overfills the main queue, whose share is 18. Still 20 is the victim, and not 1.
        QString accesses;
        for (int key = 1; key <= 19; ++key)
            accesses += QString("%1 %1 %1 ").arg(key);
        QCOMPARE(patternOf("s3fifo", {20}, accesses + "20 21 1 20").right(4), "MMhM");
    }

    void workedExample_data()
    {
        QTest::addColumn<int>("capacity");
        QTest::addColumn<QString>("accesses");
        QTest::addColumn<QString>("pattern");
        // 1 is protected, and outlasts a scan. Then 6 and 7 are too, and push it back to probation, where 8 evicts it.
        QTest::newRow("slru") << 3 << "1 1 2 3 4 5 1 5 4 8 1"
                              << "MhMMMMhhhMM";
        // 2 has only one use, so 3 evicts it. It is remembered, and its two uses are then later than 1's.
        QTest::newRow("lru-k") << 2 << "1 1 2 3 2 4 2 1"
                               << "MhMMMMhM";
        // Two uses put 1 in the second queue, so 3 evicts 2. Idle for two accesses, it sinks, and 5 evicts it.
        QTest::newRow("mq") << 2 << "1 1 2 3 4 5 1"
                            << "MhMMMMM";
        QTest::newRow("mq:lifetime=10") << 2 << "1 1 2 3 4 5 1"
                                        << "MhMMMMh";
        // 1 and 2 enter hot, and the rest of a loop shares the two cold places. LRU would hit nothing.
        QTest::newRow("clockpro") << 4 << "1 2 3 4 5 6 1 2"
                                  << "MMMMMMhh";
        // The hand finds 1 referenced and moves it to the frequent clock; 2 and 3 go. 3's return gives the recent
        // clock a target of one key.
        QTest::newRow("car") << 2 << "1 1 2 3 4 1 3 4"
                             << "MhMMMhMM";
        // When 3 comes, 1 has 3 uses in 4 accesses and 2 has 1 in 1, so 1 goes: LFU would have kept it.
        QTest::newRow("hyperbolic") << 2 << "1 1 1 2 3 2 1"
                                    << "MhhMMhM";
        // Before it has learned, a key that was hit is worth twice one that was not. That saves 1, which LRU would
        // evict.
        QTest::newRow("lhd") << 3 << "1 1 2 3 4 1 2"
                             << "MhMMMhM";
        // LRU and LFU agree on 2, and then on 3, so no coin is tossed.
        QTest::newRow("lecar") << 2 << "2 1 1 3 1 2 1 3"
                               << "MMhMhMhM";
        // The hit takes 1 out of the part that scans pass through. It is the least recently used, and still stays.
        QTest::newRow("cacheus") << 2 << "1 1 2 3 4 1"
                                 << "MhMMMh";
        // One hit earns the main queue, where S3-FIFO asks for two.
        QTest::newRow("qdlp") << 2 << "1 1 2 3 4 1"
                              << "MhMMMh";
        QTest::newRow("s3fifo") << 2 << "1 1 2 3 4 1"
                                << "MhMMMM";
    }

    void workedExample()
    {
        QFETCH(int, capacity);
        QFETCH(QString, accesses);
        QTEST(patternOf(QTest::currentDataTag(), {static_cast<std::uint64_t>(capacity)}, accesses), "pattern");
    }

    void arcInBytesWeighsItsLists()
    {
        // b's 60 bytes exceed the target of 50, so c evicts b and not a, which is older.
        QCOMPARE(patternOf("arc", {100, Unit::Bytes}, "a,30 a,30 b,60 c,30 a,30 b,60"), "MhMMhM");
    }

    void tinyLfuInBytesAdmitsByPopularity()
    {
        // A second key outgrows the first sketch. Then a needs two uses to outrank y, and b three to outrank a.
        QCOMPARE(patternOf("wtinylfu", {1000, Unit::Bytes}, "x,600 y,600 a,600 a,600 b,600 b,600 b,600 b,600"),
                 "MMMMMMMh");
    }

    void anAdaptiveWindowGrowsWhereRecencyPays()
    {
        // Each key is used three times within 30 others, and never again.
        Keys keys;
        for (std::uint64_t key = 30; key < 30'000; ++key)
            keys.insert(keys.end(), {key, key - 15, key - 30});
        const Excerpt excerpt = excerptOf(keyList(keys));
        QVERIFY(simulate(excerpt, policyNamed("wtinylfu:adaptive=1"), {200}).count
                < simulate(excerpt, policyNamed("wtinylfu"), {200}).count * 3 / 4);
    }

    void lhdLearnsToKeepPartOfALoop()
    {
        Keys keys;
        for (std::uint64_t access = 0; access < 200'000; ++access)
            keys.push_back(access % 1500);
        const Excerpt excerpt = excerptOf(keyList(keys));
        QCOMPARE(simulate(excerpt, lruPolicy(), {1000}).count, keys.size());
        QVERIFY(simulate(excerpt, policyNamed("lhd:interval=5000"), {1000}).count < keys.size() * 45 / 100);
    }

    void matchesItsNaiveVersion_data() { addRowForEachPolicy(Unit::Items); }
    void matchesItsNaiveVersion()
    {
        for (unsigned seed = 1; seed <= 6; ++seed) {
            const bool isWide = seed == 6 && !policyOfRow().kind().needsTheFuture();
            const Keys keys = mixedKeys(seed, isWide ? 5000 : 700, isWide ? 500 : 8 * seed);
            const Excerpt excerpt = excerptOf(sizedTable(keys, 20));
            for (const std::uint64_t capacity :
                 isWide ? Keys{99, 200, 310} : Keys{1, 2, 3, 4, 5, 7, 10, 16, 25, 39, 1000}) {
                naive::Cache cache{capacity};
                cache.size = [](std::uint64_t key) { return sizeOfKey(key, 20); };
                QVERIFY2(outcomesOf(excerpt, policyOfRow(), {capacity})
                             == naive::outcomes(policyOfRow().name(), keys, cache),
                         qPrintable(QString("seed %1, capacity %2").arg(seed).arg(capacity)));
            }
        }
    }

    void matchesItsNaiveVersionWhereHitsComeInNoOrder_data()
    {
        QTest::addColumn<int>("unused");
        for (const char* name : {"clock", "sieve", "lfu", "s3fifo", "qdlp", "s3fifo:ghost=0.01"})
            QTest::newRow(name) << 0;
    }

    /// Such stretches are served with few branches, and the scans between them in the usual way.
    void matchesItsNaiveVersionWhereHitsComeInNoOrder()
    {
        for (const std::uint64_t capacity : {1, 2, 3, 10, 40, 200}) {
            Keys keys;
            std::mt19937_64 random(capacity);
            for (std::uint64_t at = 0; at < 30'000; ++at) {
                const std::uint64_t spread = at < 10'000 ? (random() % 2 == 0 ? 3 : 50 * capacity) : 6 * capacity;
                keys.push_back(at / 5000 == 3 ? at : random() % (1 + random() % spread));
            }
            QVERIFY2(outcomesOf(excerptOf(sizedTable(keys, 20)), policyOfRow(), {capacity})
                         == naive::outcomes(policyOfRow().name(), keys, naive::Cache{capacity}),
                     qPrintable(QString("capacity %1").arg(capacity)));
        }
    }

    void s3FifoKnowsAGhostThatReturnedHundredsOfTimes()
    {
        // In bytes there is room for a stale entry for each key, and heavy keys, which stay out, make many of those.
        Keys keys(2000);
        std::iota(keys.begin(), keys.end(), 100);
        std::mt19937_64 random(keys.size());
        for (std::uint64_t at = 0; at < 81'000; ++at)
            keys.push_back(1 + random() % (at < 80'000 ? 12 : 24));
        const auto size = [](std::uint64_t key) -> std::uint64_t { return key < 100 ? 1 : 5; };
        std::string table = "key,size\n";
        for (const std::uint64_t key : keys)
            table += std::to_string(key) + ',' + std::to_string(size(key)) + '\n';
        QVERIFY(outcomesOf(excerptOf(table), policyNamed("s3fifo"), {10, Unit::Bytes})
                == naive::outcomes("s3fifo", keys, naive::Cache{10, size}));
    }

    void matchesItsNaiveVersionInBytes_data() { addRowForEachPolicy(Unit::Bytes); }
    void matchesItsNaiveVersionInBytes()
    {
        for (unsigned seed = 1; seed <= 4; ++seed) {
            const Keys keys = mixedKeys(seed, 600, 10 * std::uint64_t{seed});
            const Excerpt excerpt = excerptOf(sizedTable(keys, 52));
            for (const std::uint64_t capacity : {1, 9, 40, 52, 100, 333, 525, 700}) {
                const naive::Cache cache{capacity, [](std::uint64_t key) { return sizeOfKey(key, 52); }};
                QVERIFY2(outcomesOf(excerpt, policyOfRow(), {capacity, Unit::Bytes})
                             == naive::outcomes(policyOfRow().name(), keys, cache),
                         qPrintable(QString("seed %1, capacity %2").arg(seed).arg(capacity)));
            }
        }
    }

    void neverBeatsBelady_data() { addRowForEachPolicy(Unit::Items); }
    void neverBeatsBelady()
    {
        const Policy bar = policyNamed(policyOfRow().name().starts_with("belady") ? "belady-bypass" : "belady");
        const Excerpt excerpt = excerptOf(keyList(mixedKeys(9, 80'000, 2000)));
        for (const std::uint64_t capacity : {1, 2, 30, 500, 1500})
            QVERIFY(simulate(excerpt, policyOfRow(), {capacity}).count >= simulate(excerpt, bar, {capacity}).count);
        QCOMPARE(simulate(excerpt, policyOfRow(), {std::uint64_t{1} << 60U}).count, excerpt.trace->keyCount());
    }

    void selectionEqualsSkipLimitAndWarmup_data() { addRowForEachPolicy(Unit::Items); }
    void selectionEqualsSkipLimitAndWarmup()
    {
        // Sizes grow, so the largest within a range is not the largest of all.
        std::string text = "key,size\n";
        for (const std::uint64_t key : mixedKeys(4, 3000, 150))
            text += std::to_string(key) + ',' + std::to_string(key % 7 + text.size() / 2000) + '\n';
        for (const bool isWarm : {false, true}) {
            ReadOptions options;
            (isWarm ? options.warmup : options.skip) = Records(1000);
            options.limit = Records(isWarm ? 2200 : 1200);
            const Excerpt selected = Excerpt::of(traceOf(text), {{1001, 2200}, isWarm}, {});
            QCOMPARE(selected.accesses, 1200U);
            for (const Capacity capacity : {Capacity{40}, Capacity{300, Unit::Bytes}}) {
                if (Circumstances{capacity.unit}.allow(policyOfRow()))
                    QCOMPARE(simulate(selected, policyOfRow(), capacity),
                             simulate(excerptOf(text, options), policyOfRow(), capacity));
            }
        }
    }

    void bytesAreRefusedWithAReason()
    {
        VERIFY_CONTAINS(errorOf<UsageError>([] {
                            simulate(excerptOf("key,size\na,1\n"), policyNamed("lirs"), {9, Unit::Bytes});
                        }),
                        "equal size");
    }

    void randomFollowsItsSeed()
    {
        const Excerpt excerpt = excerptOf(keyList(mixedKeys(1, 20'000, 500)));
        QVERIFY(simulate(excerpt, policyNamed("random").seeded(1), {100})
                != simulate(excerpt, policyNamed("random").seeded(2), {100}));
    }

    void onlyWhatDecidesAResultTellsPoliciesApart()
    {
        QVERIFY(policyNamed("S3-FIFO") == policyNamed("s3fifo").seeded(9));
        QVERIFY(policyNamed("random") != policyNamed("random").seeded(9));
        QVERIFY(beladyPolicy() < lruPolicy());
        VERIFY_CONTAINS(errorOf<UsageError>([] { policyNamed("lru:small=1"); }), "choose from admit, max-size");
    }

    void sketchSaturatesAndHalves()
    {
        FrequencySketch sketch(100);
        for (unsigned uses = 0; uses < 999; ++uses) {
            QCOMPARE(sketch.estimate(7), std::min(uses, 15U));
            sketch.add(7);
        }
        QCOMPARE(sketch.estimate(8), 0U);
        sketch.add(7);
        QCOMPARE(sketch.estimate(7), 7U);
    }

    /// Last, since the tests above go through the whole registry.
    void aPolicyWithAParameterJoinsAtRunTime()
    {
        const auto make = [](CacheSetup setup) {
            setup.capacity.amount -= static_cast<std::uint64_t>(setup.parameters["unused"]);
            return lruPolicy().kind().make(setup);
        };
        const PolicyKind kind{.name = "spare",
                              .title = "Spare",
                              .explanation = "LRU that leaves some room unused.",
                              .make = make,
                              .parameters = {{"unused", "How many items", 1, 0, 5}}};
        const Policy usual = registerPolicy(kind);
        QVERIFY(allPolicies().back() == usual && policyNamed("spare:unused=1.0") == usual);
        QCOMPARE(policyNamed("Spare:unused=3.0").name(), "spare:unused=3.0");

        const Keys keys = mixedKeys(1, 900, 40);
        QCOMPARE(simulate(excerptOf(keyList(keys)), usual, {9}).count, naive::misses("lru", keys, 8));
        QCOMPARE(simulate(excerptOf(keyList(keys)), usual.with("unused=3"), {9}).count, naive::misses("lru", keys, 6));
        VERIFY_CONTAINS(errorOf<UsageError>([] { policyNamed("spare:unused=6"); }), "from 0 to 5");
        VERIFY_CONTAINS(errorOf<UsageError>([] { policyNamed("spare:unused"); }), "from 0 to 5");
        VERIFY_CONTAINS(errorOf<UsageError>([] { policyNamed("spare:used=1"); }), "choose from unused");
        VERIFY_CONTAINS(errorOf<UsageError>([&] { registerPolicy(kind); }), "already");
    }
};

QTEST_GUILESS_MAIN(TestPolicies)
#include "tst_policies.moc"
