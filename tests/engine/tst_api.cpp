#include "tests/support/traces.h"

#include <cachescope/cachescope.h>

using namespace cachescope;
using namespace cachescope::test;

class TestApi : public QObject
{
    Q_OBJECT

private slots:
    void readsAndSimulates()
    {
        const Scratch scratch;
        const std::string path = scratch.write("t.csv", "who,weight\na,500\nb,600\na,500\nc\n").toStdString();
        const TraceFile trace(path, {.keyColumn = "who", .sizeColumn = "2"});
        QCOMPARE(trace.format(), "table");
        QCOMPARE(trace.accesses(), 3U);
        QCOMPARE(trace.distinct(), 2U);
        QCOMPARE(trace.warnings().size(), 1U);
        QCOMPARE(trace.misses("lru", "1KiB").missedBytes, 1600U);
        QCOMPARE(trace.misses(policyNames().back(), "100%").missRate, 2.0 / 3);
        QCOMPARE(trace.curve("belady").back().capacity, 2U);
        VERIFY_CONTAINS(errorOf<std::runtime_error>([&] { trace.curve("fifo"); }), "lru and belady");
        VERIFY_CONTAINS(errorOf<std::runtime_error>(
                            [&] { TraceFile(path, {.keyColumn = "1", .sizeColumn = "2", .strict = true}); }),
                        "line 5");
    }
};

QTEST_GUILESS_MAIN(TestApi)
#include "tst_api.moc"
