#include "engine/curves/lru_profile.h"
#include "engine/locality/reuse_time.h"
#include "engine/locality/working_set_series.h"
#include "engine/workloads/workload.h"
#include "tests/support/naive.h"

using namespace cachescope;
using namespace cachescope::test;

namespace {

Keys distancesBy(const std::unique_ptr<DistanceMethod>& method, const Trace& trace)
{
    Keys found;
    std::size_t keyCount = 0;
    // As in loading, the keys become known bit by bit.
    trace.forEachPiece(trace.all(), {}, [&](AccessRange, std::span<const KeyId> ids) {
        keyCount = std::max<std::size_t>(keyCount, *std::max_element(ids.begin(), ids.end()) + 1);
        std::vector<Distance> distances(ids.size());
        method->measure(ids, keyCount, distances.data());
        for (const Distance distance : distances)
            found.push_back(distance == firstUse ? naive::infinite : distance);
    });
    return found;
}

Keys workingSetsOf(const Trace& trace, std::uint64_t window, std::uint64_t every = 1)
{
    WorkingSetTracker tracker(Records(window), Records(every), 1);
    Keys sizes;
    const auto keep = [&](WorkingSetTracker::Reports reports) {
        sizes.insert(sizes.end(), reports.sizes.begin(), reports.sizes.end());
    };
    trace.replay(trace.all(), 0, {}, [&](const AccessBatch& batch) { keep(tracker.add(batch)); });
    keep(tracker.closeThrough(trace.info().counts.records));
    return sizes;
}

std::shared_ptr<const Trace> generated(const char* name, const WorkloadSettings& settings)
{
    TraceReader reader(workloadNamed(name).source(settings), {});
    return Trace::load(reader);
}

} // namespace

class TestLocality : public QObject
{
    Q_OBJECT

private slots:
    void textbookExample()
    {
        constexpr auto inf = naive::infinite;
        const auto trace = traceOf("1 2 3 1 4 2 1");
        for (const auto make : {makeFastMethod, makeTreeMethod, makeStackMethod})
            QCOMPARE(distancesBy(make(), *trace), (Keys{inf, inf, inf, 2, inf, 3, 2}));
        ReuseTimer timer;
        const auto times = timer.measure(trace->ids(), trace->keyCount());
        QCOMPARE(Keys(times.begin(), times.end()), (Keys{0, 0, 0, 3, 0, 4, 3}));
    }

    void methodsMatchTheDefinition()
    {
        for (unsigned seed = 1; seed <= 12; ++seed) {
            const Keys keys = mixedKeys(seed, 1200, 1 + std::uint64_t{seed} * seed);
            const Keys expected = naive::distances(keys);
            for (const auto make : {makeFastMethod, makeTreeMethod, makeStackMethod})
                QCOMPARE(distancesBy(make(), *traceOf(keyList(keys))), expected);
        }
    }

    void fastMethodSurvivesRenumberingAndGrowth()
    {
        for (const std::uint64_t keys : {300, 90'000}) {
            const auto trace = traceOf(keyList(mixedKeys(5, 900'000, keys)));
            QVERIFY(distancesBy(makeFastMethod(), *trace) == distancesBy(makeTreeMethod(), *trace));
        }
    }

    void stridedLoopMatchesPaper()
    {
        // 400 elements 16 bytes apart fill 100 lines. Of each line's four accesses, three repeat it at once, and the
        // first comes after the 99 other lines, except in the first of the 5 passes.
        WorkloadSettings settings;
        settings.keys = 400;
        settings.accesses = 2000;
        std::map<std::uint64_t, int> counts;
        for (const std::uint64_t distance : distancesBy(makeFastMethod(), *generated("strided", settings)))
            ++counts[distance];
        QCOMPARE(counts, (std::map<std::uint64_t, int>{{0, 1500}, {99, 400}, {naive::infinite, 100}}));
    }

    void workloadsFollowTheirSeed()
    {
        for (const char* name : {"zipf", "zipf-scans", "phases"}) {
            WorkloadSettings settings;
            settings.accesses = 500;
            const QString first = accessesOf(*generated(name, settings));
            QCOMPARE(accessesOf(*generated(name, settings)), first);
            settings.seed = 2;
            QVERIFY(accessesOf(*generated(name, settings)) != first);
        }
    }

    void zipfDrawsHaveTheirProbabilities()
    {
        WorkloadSettings settings;
        settings.accesses = 250'000;
        settings.keys = 4;
        settings.skew = 1;
        const auto trace = generated("zipf", settings);
        std::map<std::string, double> counts;
        for (const KeyId id : trace->ids())
            ++counts[trace->names()[id]];
        for (const auto& [rank, expected] : {std::pair{"0", 120'000}, {"1", 60'000}, {"2", 40'000}, {"3", 30'000}})
            QVERIFY(std::abs(counts[rank] - expected) < 1000);
    }

    void tilingReordersTheSameAccesses()
    {
        WorkloadSettings settings;
        settings.size = 21;
        settings.tile = 8;
        QStringList plain = accessesOf(*generated("matmul-naive", settings)).split(' ');
        QStringList tiled = accessesOf(*generated("matmul-tiled", settings)).split(' ');
        QCOMPARE(plain.size(), 3 * 21 * 21 * 21);
        QVERIFY(plain != tiled);
        plain.sort();
        tiled.sort();
        QCOMPARE(plain, tiled);
    }

    void workingSetCountsRecordsThatSpanBlocks()
    {
        std::mt19937 random(3);
        std::string text;
        std::vector<Keys> records(600);
        for (Keys& blocks : records) {
            const std::uint64_t address = random() % 4000;
            const std::uint64_t size = 1 + random() % 200;
            text += QString(" L %1,%2\n").arg(address, 0, 16).arg(size).toStdString();
            for (std::uint64_t block = address / 64; block <= (address + size - 1) / 64; ++block)
                blocks.push_back(block);
        }
        for (const std::size_t window : {1, 2, 7, 100, 5000})
            QCOMPARE(workingSetsOf(*traceOf(text), window), naive::workingSets(records, window));
    }

    void workingSetSurvivesThinningOfALongWindow()
    {
        const Keys keys = mixedKeys(1, 400'000, 3000);
        constexpr std::size_t window = 250'000;
        Keys keysThatEnd = keys;
        for (std::size_t i = 0; i < keys.size(); ++i)
            keysThatEnd[i] += i / 100;
        Keys expected;
        for (std::size_t end = 100'000; end <= keys.size(); end += 100'000)
            expected.push_back(std::set(&keysThatEnd[end - std::min(end, window)], keysThatEnd.data() + end).size());
        QCOMPARE(workingSetsOf(*traceOf(keyList(keysThatEnd)), window, 100'000), expected);
    }

    void downsamplingKeepsASpike()
    {
        Keys keys(200'000, 0);
        std::iota(&keys[123'457], &keys[123'457 + 9], 1);
        const auto trace = traceOf(keyList(keys));
        WorkingSetRecorder recorder(Records(10), {});
        trace->replay(trace->all(), 0, {}, [&](const AccessBatch& batch) { recorder.add(batch); });
        recorder.closeThrough(keys.size());
        const auto spans = recorder.series().spans({1, keys.size()}, 50);
        QVERIFY(spans.size() <= 50);
        QCOMPARE(spans.back().records.last, keys.size());
        for (const auto& [records, sizes] : spans)
            QCOMPARE(sizes.high, records.first <= 123'466 && records.last >= 123'466 ? 10U : 1U);
    }

    void exactHistogramJoinsItsTwoHalves()
    {
        ExactHistogram histogram;
        histogram.add(Keys{3, 50, 50, 900}, 10);
        histogram.add(Keys{50, 3}, 100);
        Keys flat;
        histogram.forEach([&](std::uint64_t value, std::uint64_t count) { flat.insert(flat.end(), {value, count}); });
        QCOMPARE(flat, (Keys{3, 2, 50, 3, 900, 1}));
    }
};

QTEST_GUILESS_MAIN(TestLocality)
#include "tst_locality.moc"
