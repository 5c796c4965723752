#include "tests/support/programs.h"
#include "tests/support/traces.h"

#include <cachescope/cachescope.h>

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

using namespace cachescope::test;

namespace {

constexpr const char* textbook = "1 2 3 1 4 2 1\n";
constexpr const char* sized = "key,size\na,500\nb,100000\na,500\n";

} // namespace

class TestCli : public QObject
{
    Q_OBJECT

private slots:
    void prints_data()
    {
        QTest::addColumn<QString>("arguments");
        QTest::addColumn<QString>("input");
        QTest::addColumn<QString>("expected");
        const auto add = [](const char* arguments, const char* input, const QString& expected) {
            QTest::newRow(arguments) << arguments << input << expected;
        };
        const QString curve = "policy,capacity,accesses,misses,miss_rate,exact,capacity_unit\n";
        const QString byteCurve =
            "policy,capacity,accesses,misses,miss_rate,exact,missed_bytes,byte_miss_rate,capacity_unit\n";
        add("reuse -", textbook, "distance,count\n2,2\n3,1\ninf,4\n");
        add("reuse - --method tree --one-based", textbook, "distance,count\n3,2\n4,1\ninf,4\n");
        add("reuse - --time", textbook, "reuse_time,count\n3,2\n4,1\ninf,4\n");
        add("reuse - --per-access --warmup 4 --method stack", textbook, "access,distance\n5,inf\n6,3\n7,2\n");
        add("mrc - --policy fifo,lru --capacity 4,75% --warmup 3", textbook,
            curve
                + "fifo,4,4,1,0.25,true,keys\nfifo,3,4,2,0.5,true,keys\nlru,4,4,1,0.25,true,keys\nlru,3,4,2,0.5,true,"
                  "keys\n");
        add("mrc - --limit 4", textbook,
            curve + "lru,1,4,4,1,true,keys\nlru,2,4,4,1,true,keys\nlru,3,4,3,0.75,true,keys\n");
        add("mrc - --policy belady --capacity all --limit 5", textbook,
            curve + "belady,1,5,5,1,true,keys\nbelady,2,5,4,0.8,true,keys\n");
        add("mrc - --capacity 3 --limit 4 --latency 4ns,1us", textbook,
            curve.trimmed() + ",mean_access_ns\nlru,3,4,3,0.75,true,keys,751\n");
        add("mrc - --capacity 1KiB", sized, byteCurve + "lru,1024,3,2,0.6666666667,true,100500,0.995049505,bytes\n");
        add("mrc - --capacity 1", sized, byteCurve + "lru,1,3,3,1,true,101000,1,objects\n");
        add("wss - --window 2 --block-size 4KiB", " L 0ffe,4\n S 1000,4\n M 5000,8\n",
            "record,working_set\n1,2\n2,2\n3,2\n");
        add("wss - --window 4 --every 2 --warmup 2", textbook, "record,working_set\n4,3\n6,4\n");
        add("wss - --window 2 --unit bytes", sized, "record,working_set\n1,500\n2,100500\n3,100500\n");
        add("advise - --hit-rate 40% --policy lru,belady", textbook,
            "policy,capacity,capacity_unit,answer\nlru,4,keys,smallest\nbelady,3,keys,smallest\n");
        add("advise - --hit-rate 0.9 --policy fifo", textbook,
            "policy,capacity,capacity_unit,answer\nfifo,,keys,unreachable\n");
        add("hot - --capacity 1 --top 2", "=x\nb\n=x\n=x\n", "key,accesses,misses\n'=x,3,2\nb,1,1\n");
        // With 1,024 bytes for 3 accesses, keeping a for 2 of them fits, and so one hit is possible.
        add("mrc - --capacity 1KiB --bound", sized,
            byteCurve.trimmed()
                + ",miss_rate_bound,byte_miss_rate_bound\n"
                  "lru,1024,3,2,0.6666666667,true,100500,0.995049505,bytes,0.6666666667,0.995049505\n");
        add("generate strided --keys 2 --stride 64 --accesses 3", "", " L 10000000,8\n L 10000040,8\n L 10000000,8\n");
    }

    void prints()
    {
        QFETCH(QString, arguments);
        QFETCH(QString, input);
        const Run result = cli(arguments, input.toUtf8());
        QTEST(result.output, "expected");
        QCOMPARE(result.status, 0);
    }

    void refuses_data()
    {
        QTest::addColumn<int>("status");
        QTest::addColumn<QString>("reason");
        QTest::newRow("info /no/such/trace") << 1 << "/no/such/trace: cannot be opened";
        QTest::newRow("info - --skip 99") << 1 << "within the chosen records (see --ops, --skip, --limit)";
        QTest::newRow("frobnicate") << 2 << "frobnicate";
        QTest::newRow("mrc") << 2 << "TRACE";
        QTest::newRow("mrc - --policy lur") << 2 << "choose from belady, lru";
        QTest::newRow("mrc - --capacity 1GB") << 2 << "object sizes";
        QTest::newRow("mrc - --capacity all --policy fifo") << 2 << "lru and belady";
        QTest::newRow("mrc - --bound") << 2 << "belady is the bound";
        QTest::newRow("hot - --capacity 1 --with 9") << 2 << "has no key '9'";
        QTest::newRow("wss - --window 0") << 2 << "--window";
        QTest::newRow("info - --sample 2") << 2 << "--sample";
        QTest::newRow("info - --whole-requests --block-size 8") << 2 << "(see --whole-requests, --block-size)";
        QTest::newRow("generate zipf --skew 11") << 2 << "--skew";
        QTest::newRow("info - --format nope") << 2 << "lackey";
        QTest::newRow("analyze - -o /no/such/folder/a") << 1 << "cannot write";
    }

    void refuses()
    {
        QFETCH(QString, reason);
        const Run result = cli(QTest::currentDataTag(), textbook);
        QTEST(result.status, "status");
        VERIFY_CONTAINS(result.errors, reason);
        QCOMPARE(result.output, "");
    }

    void warningsGoToStandardErrorAndStrictMakesThemFatal()
    {
        const QByteArray damaged = " L 10,4\n L 10,4\n L zz,4\n";
        const Run lenient = cli("info - --json", damaged);
        QCOMPARE(lenient.status, 0);
        VERIFY_CONTAINS(lenient.errors, "line 3");
        const QJsonObject info = QJsonDocument::fromJson(lenient.output.toUtf8()).object();
        QCOMPARE(info["format"], "lackey");
        QCOMPARE(info["accesses"], 2);
        QCOMPARE(info["skipped_lines"], 1);
        QCOMPARE(cli("info - --strict", damaged).status, 1);
    }

    void aGuessComesWithOptionsReadyToPaste()
    {
        const QByteArray table = "key,my zone\na,1\na,2\na,1\n";
        const Run guessed = cli("info -", table);
        QCOMPARE(guessed.status, 0);
        VERIFY_CONTAINS(guessed.errors, "guess");
        const Run refused = cli("info - --strict", table);
        QCOMPARE(refused.status, 1);
        const QString pasted = refused.errors.trimmed().section('\n', -1);
        const Run settled = run("sh", {"-c", "cachescope-cli hot - --capacity 1 --strict" + pasted}, table);
        QCOMPARE(settled.output, "key,accesses,misses\n1 @ a,2,2\n2 @ a,1,1\n");
    }

    void withListsTheKeysOfTheSameWindows()
    {
        // Four windows of 16 accesses: a and b fill two, c and d the others.
        const QByteArray pair = QByteArray("a\nb\n").repeated(8) + QByteArray("c\nd\n").repeated(8);
        QCOMPARE(cli("hot - --capacity 1 --with a", pair.repeated(2)).output,
                 "key,windows_together,support,confidence,lift\nb,2,0.5,1,2\n");
    }

    void theLibraryAnswersAsTheCommandLineDoes()
    {
        const Scratch scratch;
        const QString path = scratch.write("t.csv", sizedTable(mixedKeys(1, 3000, 200), 900));
        const cachescope::TraceFile trace(path.toStdString());
        const auto rowsOf = [&](const QString& arguments) {
            return QJsonDocument::fromJson(cli("mrc --json " + path + ' ' + arguments).output.toUtf8()).array();
        };
        const auto agree = [](const QJsonValue& row, const cachescope::MissCount& count) {
            return row["capacity"] == qint64(count.capacity) && row["misses"] == qint64(count.misses)
                   && row["missed_bytes"] == qint64(count.missedBytes);
        };
        for (const auto& [capacity, policies] : {std::pair{"30", 29}, {"9KiB", 22}}) {
            const QJsonArray rows = rowsOf(QString("--policy all --capacity ") + capacity);
            QCOMPARE(rows.size(), policies);
            for (const QJsonValue row : rows)
                QVERIFY(agree(row, trace.misses(row["policy"].toString().toStdString(), capacity)));
        }
        const QJsonArray steps = rowsOf("--policy belady --capacity all");
        const auto curve = trace.curve("belady");
        QVERIFY(curve.size() > 20 && std::equal(steps.begin(), steps.end(), curve.begin(), curve.end(), agree));
    }

    void samplesAreLabelled()
    {
        const QByteArray trace = cli("generate zipf --accesses 50000").output.toUtf8();
        for (const char* command :
             {"mrc -", "reuse -", "wss - --window 900 --every 999", "advise - --hit-rate 0.3", "hot - --capacity 99"}) {
            const Run result = cli(QString(command) + " --sample 0.5 --json", trace);
            QCOMPARE(QJsonDocument::fromJson(result.output.toUtf8()).array().first()["exact"], QJsonValue(false));
            VERIFY_CONTAINS(result.errors, "sampled at 50%");
        }
    }

    void takesPluginsParametersAndAdmission()
    {
        const QString plugin = " --plugin " PROGRAM_DIR "/my_clock.so ";
        VERIFY_CONTAINS(cli("mrc" + plugin + "- --capacity 3", textbook).output, "true,keys\nmy-clock,3,7,5,");
        VERIFY_CONTAINS(cli("advise - --hit-rate 0.4 --policy my-clock,lru:admit=second-use" + plugin, textbook).output,
                        "verified\nlru:admit=second-use,,keys,unreachable\n");
        VERIFY_CONTAINS(cli("mrc - --policy LRU:max-size=1KiB --capacity 9", "key,size\na,9\nb,2000\na,9\n").output,
                        "capacity_unit,written,written_bytes\nlru:max-size=1KiB,9,3,2,0.6666666667,true,2009,0."
                        "9955401388,objects,1,9\n");
        VERIFY_CONTAINS(cli("policies" + plugin).output,
                        QRegularExpression(":small=0.1 .*from 0.01 to 0.9[^$]*Your own\n  my-clock"));
        const Run broken =
            cli("mrc - --capacity 2 --policy careless:offset=1 --plugin " PROGRAM_DIR "/careless.so", textbook);
        QCOMPARE(broken.status, 1);
        VERIFY_CONTAINS(broken.errors, "not cached");
    }

    void stepsThroughAShortTrace()
    {
        QCOMPARE(cli("steps - --policy fifo --capacity 2", "1 2 1 3 1\n").output,
                 "step,key,outcome,victim,distance,misses,frame_1,frame_2\n1,1,miss,,inf,1,1,\n2,2,miss,,inf,2,1,2\n"
                 "3,1,hit,,1,2,1,2\n4,3,miss,1,inf,3,3,2\n5,1,miss,2,1,4,3,1\n");
        const Run tooLong = cli("steps - --capacity 2", QByteArray("1\n").repeated(1001));
        QCOMPARE(tooLong.status, 2);
        VERIFY_CONTAINS(tooLong.errors, "--limit");
    }

    void fullOutputIsAnError()
    {
        const Run result = run("sh", {"-c", "cachescope-cli reuse - > /dev/full"}, textbook);
        QCOMPARE(result.status, 1);
        VERIFY_CONTAINS(result.errors, "No space left");
    }

    void helpHasExamplesAndTheManualHasEveryOption()
    {
        VERIFY_CONTAINS(cli("--version").output, QRegularExpression("^cachescope-cli \\d+\\.\\d+\\.\\d+"));
        QCOMPARE(undocumentedOptions("--size", "\\-\\-size\\-column"), QStringList{"--size"});
        for (const char* command : {"info", "reuse", "mrc", "wss", "advise", "policies", "hot", "steps", "record",
                                    "cpu", "diagnose", "generate", "analyze", "summarize"}) {
            const QString help = cli(QString(command) + " --help").output;
            VERIFY_CONTAINS(help.section("Examples:", 1), command);
            QCOMPARE(undocumentedOptions(help, contentOf(SOURCE_DIR "/resources/man/cachescope-cli.1")), QStringList());
        }
    }

    void theDocumentedParallelLineResumes()
    {
        const QString line = QRegularExpression("^parallel .*$", QRegularExpression::MultilineOption)
                                 .match(contentOf(SOURCE_DIR "/docs/clusters.md"))
                                 .captured();
        const Scratch scratch;
        const auto runInScratch = [&](const QString& command) {
            return run("sh", {"-c", "export HOME=\"$PWD\"; " + command}, {}, scratch.path());
        };
        scratch.write("first trace", keyList(mixedKeys(1, 3000, 200)));
        scratch.write("traces.txt", "first trace\nsecond\n");
        QCOMPARE(runInScratch("mkdir results && " + line).status, 1);

        // Only the one that failed runs again.
        QVERIFY(QFile::remove(scratch.filePath("first trace")));
        scratch.write("second", keyList(mixedKeys(2, 3000, 200)));
        QCOMPARE(runInScratch(line).status, 0);
        const QStringList rows = runInScratch("cachescope-cli summarize results/*.cachescope").output.split('\n');
        QCOMPARE(rows.value(0), "policy,traces,mean,p10,p25,p50,p75,p90,exact");
        QVERIFY(rows.value(1).startsWith("belady,2,0."));
        QVERIFY(rows.contains("fifo,2,0,0,0,0,0,0,true"));
    }
};

QTEST_GUILESS_MAIN(TestCli)
#include "tst_cli.moc"
