#include "engine/core/resources.h"
#include "engine/session/questions/inquiry.h"
#include "engine/session/questions/misses.h"
#include "engine/workloads/workload.h"
#include "tests/support/traces.h"

using namespace cachescope;
using namespace cachescope::test;

namespace {

Excerpt zipf(std::uint64_t accesses, std::uint64_t keys, double sampleRate = 1)
{
    WorkloadSettings settings;
    settings.accesses = accesses;
    settings.keys = keys;
    settings.skew = 0.7;
    ReadOptions options;
    options.sampleRate = sampleRate;
    TraceReader reader(workloadNamed("zipf").source(settings), options);
    return Excerpt::whole(Trace::load(reader));
}

Keys missCountsOf(const Excerpt& excerpt)
{
    return Inquiry(excerpt).answer([](Asker& asker) {
        Keys counts;
        for (const Policy& policy : policiesNamed("lru,arc,lfuda,belady")) {
            for (const std::uint64_t capacity : {5000, 40'000})
                counts.push_back(missesOf(asker, {}, policy, {capacity}).value_or(Tally()).count);
        }
        return counts;
    });
}

} // namespace

class TestScale : public QObject
{
    Q_OBJECT

private slots:
    void cleanup()
    {
        resources::setThreads(0);
        resources::setMemoryLimit(Bytes(0));
        qunsetenv("TMPDIR");
    }

    void resultsDoNotDependOnThreadsOrMemory()
    {
        resources::setThreads(1);
        const Keys expected = missCountsOf(zipf(600'000, 100'000));
        resources::setThreads(7);
        QCOMPARE(missCountsOf(zipf(600'000, 100'000)), expected);

        const Scratch scratch;
        qputenv("TMPDIR", scratch.path().toLocal8Bit());
        resources::setMemoryLimit(Bytes(3U << 20U));
        {
            const Excerpt spilled = zipf(600'000, 100'000);
            QVERIFY(resources::spilledBytes().count() >= 2'400'000);
            QVERIFY(QDir(scratch.path()).isEmpty());
            QCOMPARE(resources::parallelJobs(Bytes(1U << 20U)), 1U);
            QCOMPARE(missCountsOf(spilled), expected);
        }
        QCOMPARE(resources::spilledBytes(), Bytes(0));
        QCOMPARE(resources::memoryInUse(), Bytes(0));
    }

    void volumeNamesAreUnderTheMemoryLimit()
    {
        const std::string padding(200, 'v');
        std::string text = "volume,offset,size\n";
        for (int row = 0; row < 60'000; ++row)
            text += padding + std::to_string(row % 30'000) + ",0,1\n";
        resources::setMemoryLimit(Bytes(3U << 20U));
        const auto trace = traceOf(text);
        QVERIFY(resources::spilledBytes().count() >= 30'000 * padding.size());
        QCOMPARE(trace->info().counts.distinct, 30'000U);
        QCOMPARE(trace->names()[29'999], padding + "29999 @ 0");
    }

    void noRoomOnDiskGivesAMessage()
    {
        const Scratch scratch;
        qputenv("TMPDIR", scratch.filePath("missing").toLocal8Bit());
        resources::setMemoryLimit(Bytes(1U << 20U));
        VERIFY_CONTAINS(errorOf<ResourceError>([] { zipf(600'000, 1000); }), "set TMPDIR to a folder with room");
    }

    void sampleEstimatesTheWhole()
    {
        const Excerpt sample = zipf(800'000, 100'000, 0.1);
        QCOMPARE(sample.accesses, 800'000U);
        QVERIFY(sample.range.length() < 120'000);
        QVERIFY(sample.trace->info().warnings.empty());
        const Keys estimates = missCountsOf(sample);
        const Keys exact = missCountsOf(zipf(800'000, 100'000));
        for (std::size_t i = 0; i < exact.size(); ++i)
            QVERIFY(std::abs(static_cast<double>(estimates[i]) - static_cast<double>(exact[i])) < 0.02 * 800'000);
    }

    void smallSampleWarns()
    {
        VERIFY_CONTAINS(zipf(50'000, 5000, 0.01).trace->info().warnings.at(0).c_str(), "too small to trust");
    }
};

QTEST_GUILESS_MAIN(TestScale)
#include "tst_scale.moc"
