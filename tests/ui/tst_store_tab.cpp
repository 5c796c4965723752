#include "engine/core/humanize.h"
#include "tests/support/naive_store.h"
#include "tests/support/programs.h"
#include "tests/support/redis_server.h"
#include "tests/ui/window_driver.h"
#include "ui/common/text.h"

#include <QCheckBox>
#include <QSlider>
#include <QTableView>

using namespace cachescope;
using namespace cachescope::test;

namespace {

const std::vector<naive::StoreRequest>& requests()
{
    static const auto all = naive::mixedRequests(3, 3000, 120, true);
    return all;
}

double shareOfOutcome(char outcome, const std::string& outcomes)
{
    return static_cast<double>(std::count(outcomes.begin(), outcomes.end(), outcome))
           / static_cast<double>(outcomes.size());
}

QString hitRateOf(const std::string& outcomes)
{
    return toQt(percent(shareOfOutcome('h', outcomes)));
}

std::vector<naive::StoreRequest> withoutTtls(std::vector<naive::StoreRequest> all)
{
    for (naive::StoreRequest& request : all)
        request.ttl = 0;
    return all;
}

void openStore(WindowDriver& app)
{
    app.open(naive::storeTable(requests(), 30));
    app.type("Capacity A value", "20");
    QVERIFY(app.waitUntilIdle());
}

} // namespace

class TestStoreTab : public QObject
{
    Q_OBJECT

private slots:
    void aTraceWithWritesOpensAsAStore()
    {
        WindowDriver app;
        openStore(app);
        VERIFY_CONTAINS(app.text("Headline"), "Key-value store");
        QCOMPARE(app.cell("Policies", "LRU", "Hit at A"), hitRateOf(naive::storeOutcomes("lru", requests(), {20})));
        QCOMPARE(app.cell("Policies", "Belady", "Misses"), "not in stores");
        VERIFY_CONTAINS(app.chart("Reuse histogram").title, "ignoring expiry");
        QCOMPARE(app.chart("Working set").plot.legend.at(1).label, "Live");
        VERIFY_CONTAINS(app.text("Summary"), "More memory helps");
        app.type("Capacity A value", "120");
        QVERIFY(app.waitUntilIdle());
        VERIFY_CONTAINS(app.text("Summary"), "More memory cannot help");
        app.click("A miss stores its key");
        QTRY_COMPARE(app.cell("Policies", "FIFO", "Hit at A"),
                     hitRateOf(naive::storeOutcomes("fifo", requests(), {120}, 0, false)));

        app.click("Key-value store");
        QTRY_VERIFY(!app.text("Headline").contains("Key-value store"));
        QVERIFY(app.waitUntilIdle());
        QVERIFY(!app.find("TTL"));
        VERIFY_CONTAINS(app.text("Remarks"), "the key-value switch");
    }

    void writesPastTheFirstRecordsCountToo()
    {
        WindowDriver app;
        app.open("op,key\n" + repeated("get,a\n", 20'000) + "delete,a\nget,a\n");
        QTRY_VERIFY(app.text("Headline").contains("Key-value store"));
        QVERIFY(app.waitUntilIdle());
        QVERIFY(!app.get<QSlider>("TTL").isEnabled());
        app.press(QKeySequence("Ctrl+5"));
        VERIFY_CONTAINS(app.chart("Hit rate by TTL").plot.placeholder, "no usable times");
    }

    void chartsTheCausesAndTheTtls()
    {
        WindowDriver app;
        openStore(app);
        app.press(QKeySequence("Ctrl+5"));
        app.get<QTableView>("Policies").selectRow(app.index("Policies", "ARC", "Hit at A").row());
        QVERIFY(app.waitUntilIdle());
        QCOMPARE(app.chart("Why it misses").title, "Why ARC misses");
        const std::string outcomes = naive::storeOutcomes("arc", requests(), {20});
        const Readout causes = app.chart("Why it misses").readout({20, 0});
        for (std::size_t row = 0; row < 4; ++row)
            QCOMPARE(causes.rows.at(row).value, toQt(percent(shareOfOutcome("exdn"[row], outcomes), 2)));

        const std::string with30 = naive::storeOutcomes("lru", withoutTtls(requests()), {20}, 30);
        QCOMPARE(app.chart("Hit rate by TTL").readout({30'000, 0}).rows.at(0).value,
                 toQt(percent(shareOfOutcome('h', with30), 2)));
        app.type("TTL value", "30s");
        QTRY_COMPARE(app.cell("Policies", "LRU", "Hit at A"), hitRateOf(with30));
        QTest::keyClick(&app.get<QSlider>("TTL"), Qt::Key_Left);
        app.click("Only for keys that have no TTL in the trace");
        QTRY_COMPARE(app.cell("Policies", "LRU", "Hit at A"),
                     hitRateOf(naive::storeOutcomes("lru", requests(), {20}, 20)));
        QTest::keyClick(&app.get<QSlider>("TTL"), Qt::Key_End);
        QTRY_COMPARE(app.cell("Policies", "ARC", "Hit at A"), hitRateOf(outcomes));
    }

    void selectsAndCompares()
    {
        WindowDriver app;
        openStore(app);
        app.window().document().select(RecordRange{1001, 2000});
        QTRY_COMPARE(app.cell("Policies", "LRU", "Hit at A"),
                     hitRateOf(naive::storeOutcomes("lru", {&requests()[1000], &requests()[2000]}, {20}, 0)));
        app.press(Qt::Key_Escape);

        // By itself, this one would not be taken for a store.
        std::vector<naive::StoreRequest> reads = withoutTtls(requests());
        std::erase_if(reads, [](const naive::StoreRequest& request) { return request.op != "get"; });
        app.type("TTL value", "10s");
        app.window().document().compareWith({TraceSource::text("after", naive::storeTable(reads, 30))});
        QTRY_COMPARE(app.cell("Policies", "LRU", "A after"), hitRateOf(naive::storeOutcomes("lru", reads, {20}, 10)));
    }

    void aTraceBesideASavedAnalysisKeepsItsOwnRules_data()
    {
        QTest::addColumn<QString>("rules");
        QTest::addColumn<QString>("caption");
        QTest::newRow("ttl") << "--ttl 5s"
                             << "store.csv: TTL 5 s for keys without one";
        QTest::newRow("replaced") << "--ttl 5s --replace-ttls"
                                  << "store.csv: TTL 5 s for every key";
        QTest::newRow("no fill") << "--no-fill"
                                 << "store.csv: only writes store";
    }

    void aTraceBesideASavedAnalysisKeepsItsOwnRules()
    {
        QFETCH(QString, rules);
        QFETCH(QString, caption);
        const Scratch scratch;
        scratch.write("store.csv", naive::storeTable(requests(), 30));
        const auto shell = [&](const QString& line) { return run("sh", {"-c", line}, {}, scratch.path()); };
        const QString view = " --key-value --policy lru,fifo --capacity 20,40 ";
        const QString exports =
            " --export-format csv,pdf --export-views policies,miss-rate-curve,miss-causes --export ";
        QCOMPARE(shell("cp store.csv before.csv && cachescope-cli analyze before.csv -o a.cachescope" + view).status,
                 0);
        QCOMPARE(shell("cachescope a.cachescope store.csv" + view + rules + exports + "both").status, 0);
        QCOMPARE(shell("cachescope store.csv" + view + rules + exports + "alone").status, 0);
        QCOMPARE(shell("cachescope store.csv" + view + exports + "usual").status, 0);
        for (const QString file : {"policies.csv", "miss-rate-curve.csv", "miss-causes.csv"}) {
            // A comparison has the gap for its first trace only.
            const auto rowsIn = [&](const QString& folder) {
                return shell(QString("grep ^store.csv, %1/%2 | cut -d, -f1-9").arg(folder, file)).output;
            };
            QCOMPARE(rowsIn("both"), rowsIn("alone"));
            QVERIFY(rowsIn("both") != rowsIn("usual"));
        }
        VERIFY_CONTAINS(shell("pdftotext both/miss-causes.pdf -").output.simplified(), caption);
    }

    void aSavedAnalysisExportsWhatItsTraceDoes()
    {
        const Scratch scratch;
        const QString trace = scratch.write("store.csv", naive::storeTable(requests(), 30));
        const QString options = " --key-value --ttl 1min --capacity 300B,1KiB --policy lru,fifo,s3fifo ";
        QCOMPARE(cli("analyze " + trace + options + "-o " + scratch.filePath("a.cachescope")).status, 0);
        const QString exports =
            " --export-format csv,png --export-views policies,miss-causes,hit-rate-by-ttl,live-data --export ";
        for (const QString& input : {trace + options + exports + scratch.filePath("live"),
                                     scratch.filePath("a.cachescope") + exports + scratch.filePath("saved")})
            QCOMPARE(run("cachescope", QProcess::splitCommand(input)).status, 0);
        for (const QString name : {"policies.csv", "hit-rate-by-ttl.csv", "live-data.csv"}) {
            QVERIFY(contentOf(scratch.filePath("live/" + name)).count('\n') > 4);
            QCOMPARE(contentOf(scratch.filePath("saved/" + name)), contentOf(scratch.filePath("live/" + name)));
        }
        for (const QByteArray& row : contentOf(scratch.filePath("live/miss-causes.csv")).split('\n'))
            QVERIFY2(contentOf(scratch.filePath("saved/miss-causes.csv")).contains(row), row);
        QVERIFY(pixelsOfColor(QImage(scratch.filePath("saved/miss-causes.png")), Theme::light().miss) > 10'000);
        VERIFY_CONTAINS(run("cachescope", QProcess::splitCommand(trace + exports + scratch.filePath("plain"))).errors,
                        "only for a trace that is read as a key-value store");
    }

    void capturesAServerAndGivesItsLimit()
    {
        Server server({"--requirepass", "hunter2", "--maxmemory", "50mb", "--maxmemory-policy", "allkeys-lfu"});
        if (!server.isInstalled())
            QSKIP("redis-server is not installed");
        Client client;
        QVERIFY(client.connectTo(server.socket()));
        client.send("AUTH hunter2");
        WindowDriver app;
        app.press(QKeySequence("Ctrl+Shift+R"));
        app.type("Address", "unix://:hunter2@" + server.socket());
        VERIFY_CONTAINS(app.text("Problem"), "does not belong in the address");
        app.get<QLineEdit>("Address").setText("unix:" + server.socket());
        app.get<QLineEdit>("Password").setText("hunter2");
        app.click("Capture");
        QTRY_VERIFY_WITH_TIMEOUT(client.send("CLIENT LIST").contains("cmd=monitor"), WindowDriver::patience);
        for (int step = 0; step < 400; ++step) {
            if (client.send(QString("GET k%1").arg(step % 100)).isEmpty())
                client.send(QString("SET k%1 value").arg(step % 100));
        }
        const Document& document = app.window().document();
        QTRY_VERIFY_WITH_TIMEOUT(document.scene() && document.scene()->info().counts.accesses == 400,
                                 WindowDriver::patience);
        QTRY_VERIFY(app.text("Capture status").contains("is running"));
        QTRY_VERIFY_WITH_TIMEOUT(std::ranges::any_of(app.chart("Miss-rate curves").plot.legend,
                                                     [](const auto& entry) { return entry.label == "≈Redis LFU"; }),
                                 WindowDriver::patience);
        QCOMPARE(document.scene()->description().find("(0 B)"), std::string::npos);
        app.click("Stop");
        QTRY_COMPARE_WITH_TIMEOUT(app.text("Your server"), "Your server hit 75.0% with 50 MiB; the model gives 75.0%.",
                                  WindowDriver::patience);
        QCOMPARE(app.chart("Miss-rate curves").landmarks.at(0).at.y(), 0.25);
        app.type("Target hit rate", "70%");
        QTRY_VERIFY_WITH_TIMEOUT(app.text("Your server").contains("For 70%: maxmemory "), WindowDriver::patience);

        const QString kept = app.scratch().filePath("kept.cscap");
        app.click("Save capture…");
        app.chooseFile(kept);
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(kept), WindowDriver::patience);
        const QString saved = app.scratch().filePath("kept.cachescope");
        QCOMPARE(cli("analyze " + kept + " -o " + saved).status, 0);
        app.window().opener().openFile(saved);
        QVERIFY(app.waitUntilIdle());
        VERIFY_CONTAINS(app.text("Your server"), "Your server hit 75.0% with 50 MiB; the model gives 75.0%.");
        app.restart();
        QCOMPARE(run("grep", {"-rl", "hunter2", app.scratch().path()}).output, "");
    }
};

QTEST_MAIN(TestStoreTab)
#include "tst_store_tab.moc"
