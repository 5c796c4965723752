#include "engine/session/saving/saved_analysis.h"
#include "tests/support/programs.h"
#include "tests/ui/window_driver.h"

#include <QClipboard>
#include <QXmlStreamReader>

using namespace cachescope;
using namespace cachescope::test;

namespace {

const Keys& keys()
{
    static const Keys trace = mixedKeys(2, 1801, 150);
    return trace;
}

QString wordsInSvg(const QString& path)
{
    QXmlStreamReader reader(contentOf(path));
    QString words;
    while (!reader.atEnd()) {
        if (reader.readNext() == QXmlStreamReader::Characters)
            words += reader.text();
    }
    return reader.hasError() ? reader.errorString() : words.simplified();
}

QString exportTo(WindowDriver& app, const QString& what, const QString& format, const QString& name)
{
    app.press(QKeySequence("Ctrl+E"));
    app.pick("What", what);
    app.pick("Format", format);
    app.click("Save…");
    QString path = app.scratch().filePath(name);
    app.chooseFile(path);
    return QTest::qWaitFor([&] { return QFile::exists(path); }, WindowDriver::patience) ? path : QString();
}

} // namespace

class TestExport : public QObject
{
    Q_OBJECT

private slots:
    void pngIsWhiteAndShowsEveryCurveEvenInTheDarkTheme()
    {
        WindowDriver app;
        app.open(keyList(keys()));
        Theme::apply(ThemeChoice::Dark);
        QVERIFY(pixelsOfColor(app.get("Miss-rate curves").grab().toImage(), Theme::dark().surface) > 100'000);
        const QImage image(exportTo(app, "Miss-rate curves", "PNG", "curves.png"));
        QCOMPARE(image.size(), QSize(1920, 1200));
        QCOMPARE(image.pixelColor(2, 2), QColor(Qt::white));
        // Below the legend, which has the same colours.
        for (const Policy& policy : defaultPolicies())
            QVERIFY2(pixelsOfColor(image.copy(0, 300, 1920, 900), PolicyPens(Theme::light(), {}).color(policy)) > 300,
                     policy.name().c_str());
    }

    void comparisonDrawsBothTraces()
    {
        WindowDriver app;
        app.window().document().editView([](View& view) { view.policies = policiesNamed("lru,mru"); });
        Keys loop(4000);
        for (std::size_t i = 0; i < loop.size(); ++i)
            loop[i] = i % 400;
        app.window().opener().openFiles(
            {app.scratch().write("before", keyList(loop)), app.scratch().write("after", "1\n1\n1\n1\n")});
        QVERIFY(app.waitUntilIdle());
        // Only the first trace's dashed lines reach the upper part, where MRU's lies inside the bend of LRU's.
        const QImage upper = QImage(exportTo(app, "Miss-rate curves", "PNG", "both.png")).copy(0, 330, 1920, 400);
        for (const Policy& policy : policiesNamed("lru,mru"))
            QVERIFY(pixelsOfColor(upper, PolicyPens(Theme::light(), {policy}).color(policy)) > 200);
    }

    void copiesAtTheChosenSize()
    {
        WindowDriver app;
        app.open(keyList(keys()));
        app.press(QKeySequence("Ctrl+E"));
        app.type("Width", "1600");
        app.type("Height", "900");
        app.click("Copy to Clipboard");
        QTRY_COMPARE(QApplication::clipboard()->image().size(), QSize(1600, 900));
        QVERIFY(pixelsOfColor(QApplication::clipboard()->image(), Theme::light().miss) > 1000);
    }

    void exportsStandAloneAndHonourSelectionAndZoom()
    {
        WindowDriver app;
        app.open(keyList(keys()), "a&b <1>.txt");
        app.type("Capacity A value", "25");
        app.window().document().select(RecordRange{301, 1300});
        QVERIFY(app.waitUntilIdle());
        app.dragAcross("Miss-rate curves", 2, 9);
        const Keys inside(&keys()[300], &keys()[1300]);

        const QString words = wordsInSvg(exportTo(app, "Dashboard", "SVG", "all.svg"));
        for (const QString& part : QStringList{"a&b <1>.txt", "Capacity A 25 keys", "records 301 to 1,300, cold start",
                                               "Capacity (keys)", "S3-FIFO", naiveHitRate("arc", inside, 25)})
            VERIFY_CONTAINS(words, part);

        const QString rows = contentOf(exportTo(app, "Miss-rate curves", "CSV", "curves.csv"));
        VERIFY_CONTAINS(rows, QString(",fifo,5,keys,1000,%1,").arg(naive::misses("fifo", inside, 5)));
        QVERIFY(!rows.contains(",fifo,16,"));

        // Its tab was never opened, so the export has to wait for it.
        VERIFY_CONTAINS(contentOf(exportTo(app, "Hot spots", "CSV", "hot.csv")),
                        QString("\n%1,%2,").arg(inside[0]).arg(std::count(inside.begin(), inside.end(), inside[0])));
    }

    void failedWriteSaysWhy()
    {
        WindowDriver app;
        app.open("1\n2\n");
        app.window().exporter().deliver({&exhibitNamed("dashboard")}, app.scratch().filePath("missing/a.png"));
        QTRY_VERIFY(app.text("Message").contains("missing/a.png: No such file or directory"));
    }

    void savedAnalysisOpensWithoutItsTrace()
    {
        WindowDriver app;
        const QString trace = app.open(keyList(keys()));
        app.type("Capacity A value", "37");
        QVERIFY(app.waitUntilIdle());
        app.press(QKeySequence::Save);
        const QString saved = app.scratch().filePath("kept.cachescope");
        app.chooseFile(saved);
        QTRY_VERIFY(QFile::exists(saved));
        QVERIFY(QFile::remove(trace));

        app.restart();
        app.window().opener().openFile(saved);
        QTRY_COMPARE(app.text("Caveats"), "saved analysis");
        QCOMPARE(app.cell("Policies", "ARC", "Hit at A"), naiveHitRate("arc", keys(), 37));
        app.type("Capacity A value", "39");
        QVERIFY(app.cell("Policies", "ARC", "Hit at A").startsWith("≈"));
        app.dragAcross("Working set", 100, 900);
        VERIFY_CONTAINS(app.text("Message"), "needs the trace");
        app.window().opener().compareWithFile(saved);
        QTRY_COMPARE(app.cell("Policies", "LRU", "Δ misses"), "≈0");
        QCOMPARE(QImage(exportTo(app, "Dashboard", "PNG", "kept.png")).width(), 1920);
        app.press(QKeySequence("Ctrl+2"));
        VERIFY_CONTAINS(app.chart("Heat map").plot.placeholder, "needs the trace");
    }

    void programExportsWithNoDisplay()
    {
        const Scratch scratch;
        const QString trace = scratch.write("trace", keyList(keys()));
        const Run plain = run("cachescope", {trace, "--export", scratch.filePath("plain")});
        QCOMPARE(plain.errors, "");
        QCOMPARE(QDir(scratch.filePath("plain")).entryList(QDir::Files),
                 (QStringList{"dashboard.png", "miss-rate-curve.png", "reuse-histogram.png", "working-set.png"}));
        QVERIFY(pixelsOfColor(QImage(scratch.filePath("plain/reuse-histogram.png")), Theme::light().hit) > 10'000);

        QCOMPARE(run("cachescope",
                     {trace, "--export", scratch.path(), "--export-format", "pdf,csv", "--export-views", "all",
                      "--policy", "sieve", "--capacity", "31", "--select", "501-1500", "--warm", "--window", "12"})
                     .status,
                 0);
        const Keys upToEnd(keys().data(), &keys()[1500]);
        VERIFY_CONTAINS(contentOf(scratch.filePath("policies.csv")),
                        QString(",%1,true,").arg(naive::misses("sieve", upToEnd, 31, 500)));
        const QString report = run("pdftotext", {scratch.filePath("report.pdf"), "-"}).output;
        QCOMPARE(report.count('\f'), 1);
        for (const QString& part : QStringList{"SIEVE hits " + naiveHitRate("sieve", upToEnd, 31, 500), "warm start",
                                               "Last 12 records", "Reuse distances"})
            VERIFY_CONTAINS(report.simplified(), part);

        VERIFY_CONTAINS(run("cachescope", {trace}).errors, "no display");
        QCOMPARE(run("cachescope", {scratch.filePath("gone"), "--export", scratch.path()}).status, 1);
        QCOMPARE(run("cachescope", {trace, "--export", scratch.path(), "--capacity", "1MiB"}).status, 2);
        const QByteArray manuals = contentOf(SOURCE_DIR "/resources/man/cachescope.1")
                                   + contentOf(SOURCE_DIR "/resources/man/cachescope-cli.1");
        QCOMPARE(undocumentedOptions(run("cachescope", {"--help"}).output, manuals), QStringList());
    }

    void switchesAndZoomsReachTheFiles()
    {
        const Scratch scratch;
        scratch.write("trace", keyList(keys()));
        const auto exportWith = [&](const QString& arguments) {
            return run("sh", {"-c", "cachescope trace --export . --policy fifo --export-format csv,svg " + arguments},
                       {}, scratch.path());
        };
        const auto columnOf = [&](const char* file, int column) {
            QStringList cells;
            for (const QString& row : QString(contentOf(scratch.filePath(file))).trimmed().split('\n').mid(1))
                cells.append(row.section(',', column, column));
            return cells;
        };
        QCOMPARE(
            exportWith("--zoom-capacity 4-7 --zoom-records 101-103 --switch reuse-time,log-timeline --export-views "
                       "miss-rate-curve,working-set,reuse-histogram,hit-rate-over-time")
                .status,
            0);
        QCOMPARE(columnOf("miss-rate-curve.csv", 2), (QStringList{"4", "5", "6", "7"}));
        QVERIFY(columnOf("working-set.csv", 1).contains("102") && columnOf("working-set.csv", 1).size() <= 4);
        QCOMPARE(columnOf("reuse-histogram.csv", 3).value(0), "accesses");
        VERIFY_CONTAINS(wordsInSvg(scratch.filePath("reuse-histogram.svg")), "Reuse time (accesses)");
        VERIFY_CONTAINS(wordsInSvg(scratch.filePath("hit-rate-over-time.svg")), "Miss rate over time");
        VERIFY_CONTAINS(exportWith("--switch sideways").errors, "none of reuse-time");
        VERIFY_CONTAINS(exportWith("--zoom-capacity 1KiB-2KiB").errors, "bytes mean nothing");
    }

    void aFailureStaysWithItsOwnExhibit()
    {
        const Scratch scratch;
        // The curves can split this reference into blocks, but no processor's caches can take it.
        scratch.write("trace", repeated("I  1000,4\n L 2000,8\n", 5) + " S 3000,600000000\n");
        const auto shell = [&](const QString& line) {
            return run("sh", {"-c", line + " --block-size 1MiB"}, {}, scratch.path());
        };
        const auto charts = shell("cachescope trace --export charts --export-format png,pdf");
        QCOMPARE(charts.errors, "");
        QCOMPARE(charts.status, 0);
        QCOMPARE(QDir(scratch.filePath("charts")).entryList(QDir::Files).size(), 9);
        VERIFY_CONTAINS(run("pdftotext", {scratch.filePath("charts/report.pdf"), "-"}).output.simplified(),
                        "could not be computed: no processor makes");

        const auto both = shell("cachescope trace --export both --export-views processor,policies");
        QCOMPARE(both.status, 1);
        VERIFY_CONTAINS(both.errors, "no processor makes a reference");
        QCOMPARE(QDir(scratch.filePath("both")).entryList(QDir::Files), QStringList("policies.csv"));

        const auto saved = shell("cachescope-cli analyze trace -o a.cachescope");
        QCOMPARE(saved.status, 0);
        VERIFY_CONTAINS(saved.errors, "saved without its part \"processor\"");
        QCOMPARE(shell("cachescope-cli analyze trace -o b.cachescope --strict").status, 1);

        WindowDriver app;
        ReadOptions options;
        options.blockSize = Bytes(1U << 20U);
        app.window().document().open({TraceSource::file(scratch.filePath("trace").toStdString()), options});
        QVERIFY(app.waitUntilIdle());
        QCOMPARE(app.text("Remarks") + app.chart("Miss-rate curves").plot.placeholder, "");
        app.press(QKeySequence("Ctrl+4"));
        QTRY_VERIFY(app.text("What to try").contains("no processor makes a reference"));
        app.press(QKeySequence("Ctrl+1"));
        QTRY_COMPARE(app.text("Remarks"), "");
    }

    void savingFromAnotherTabComputesTheCurvesFirst()
    {
        WindowDriver app;
        app.open("1 2 1");
        app.press(QKeySequence("Ctrl+3"));
        app.open(keyList(keys()), "second");
        const auto fifoPointsIn = [](const Results& results) {
            return results.whole.value_or(Findings()).curve(policyNamed("fifo"), Unit::Items).points().size();
        };
        QVERIFY(fifoPointsIn(app.window().document().scene()->first().results()) < 12);
        const QString path = app.scratch().filePath("a.cachescope");
        app.window().exporter().saveAnalysis(path);
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(path), WindowDriver::patience);
        QVERIFY(fifoPointsIn(readSavedAnalysis(path.toStdString())) > 30);
    }

    void asksBeforeDroppingAWaitingExport()
    {
        WindowDriver app;
        // The heat map cannot be computed while the trace is still being read, which a followed file always is.
        app.window().document().open(
            {TraceSource::followedFile(app.scratch().write("growing", keyList(keys())).toStdString())});
        QTRY_VERIFY(app.window().document().scene());
        const QString other = app.scratch().write("other", "1 2 3 1");
        const auto exportHeatMap = [&] {
            app.window().exporter().deliver({&exhibitNamed("heat-map"), ExportFormat::Csv},
                                            app.scratch().filePath("map"));
        };
        exportHeatMap();
        app.window().close();
        app.click("Cancel");
        app.window().opener().openFile(other);
        app.click("Cancel");
        QVERIFY(app.window().isVisible());
        QCOMPARE(app.window().exporter().waitingExports(), 1U);

        app.window().opener().openFile(other);
        app.click("Discard");
        QTRY_COMPARE(app.window().document().scene()->info().name, "other");
        QVERIFY(app.waitUntilIdle());
        QVERIFY(!QFile::exists(app.scratch().filePath("map")));
    }

    void optionsThatCannotApplyAreRefused()
    {
        const Scratch scratch;
        scratch.write("trace", keyList(keys()));
        const auto shell = [&](const QString& line) { return run("sh", {"-c", line}, {}, scratch.path()); };
        const auto warm = shell("cachescope trace --warm --export out");
        QCOMPARE(warm.status, 2);
        VERIFY_CONTAINS(warm.errors, "--warm needs --select");

        const QString exportWrites = "cachescope a.cachescope --written --export out --export-views policies";
        const auto without = shell("cachescope-cli analyze trace -o a.cachescope && " + exportWrites);
        QCOMPARE(without.status, 2);
        VERIFY_CONTAINS(without.errors, "lacks what is written");
        QVERIFY(!QFile::exists(scratch.filePath("out")));
        QCOMPARE(shell("cachescope-cli analyze trace --written -o a.cachescope && " + exportWrites).errors, "");
        VERIFY_CONTAINS(contentOf(scratch.filePath("out/policies.csv")), ",written,written_bytes\n");
    }

    void programsNeverReplaceAnInput()
    {
        const Scratch scratch;
        const QByteArray trace = "key,size\na,1\nb,2\na,1\n";
        const QString path = scratch.write("working-set.csv", trace.toStdString());
        scratch.write("other", trace.toStdString());
        QVERIFY(QDir(scratch.path()).mkdir("linked") && QFile::link(path, scratch.filePath("linked/policies.csv")));
        for (const char* command : {"cachescope working-set.csv --export-format csv --export .",
                                    "cachescope other working-set.csv --export-format csv --export .",
                                    "cachescope working-set.csv --export-format csv --export new/..",
                                    "cachescope working-set.csv --export-format csv --export linked",
                                    "cachescope - --export-format csv --export . <working-set.csv",
                                    "cachescope-cli analyze - -o working-set.csv <working-set.csv",
                                    "cachescope-cli analyze working-set.csv -o linked/policies.csv"}) {
            const Run refused = run("sh", {"-c", command}, {}, scratch.path());
            QVERIFY2(refused.status == 2 && refused.errors.contains("would overwrite the input"), command);
            QCOMPARE(contentOf(path), trace);
        }
        QCOMPARE(QDir(scratch.path()).entryList(QDir::Files), (QStringList{"other", "working-set.csv"}));
    }

    void windowNeverReplacesAnInput()
    {
        WindowDriver app;
        const QString before = app.open("1\n2\n", "before.csv");
        const QString after = app.scratch().write("after.csv", "2\n1\n");
        app.window().opener().compareWithFile(after);
        QVERIFY(app.waitUntilIdle());
        app.window().exporter().deliver({&exhibitNamed("policies"), ExportFormat::Csv}, after);
        QTRY_VERIFY(app.text("Message").contains("after.csv would overwrite the input"));
        app.window().exporter().saveAnalysis(before);
        QTRY_VERIFY(app.text("Message").contains("before.csv would overwrite the input"));
        QCOMPARE(contentOf(before) + contentOf(after), "1\n2\n2\n1\n");
    }

    void badFolderIsFoundBeforeTheTraceIsRead()
    {
        const Scratch scratch;
        scratch.write("file", "");
        QVERIFY(QDir(scratch.path()).mkpath("taken/dashboard.png"));
        const auto complaint = [&](const char* folder) {
            return run("cachescope", {"no-such-trace", "--export", folder}, {}, scratch.path()).errors;
        };
        VERIFY_CONTAINS(complaint("file"), "file is no folder");
        VERIFY_CONTAINS(complaint("file/a/b"), "file is no folder");
        VERIFY_CONTAINS(complaint("taken"), "dashboard.png: Is a directory");
        VERIFY_CONTAINS(complaint("new/deeper/"), "no-such-trace");
        QVERIFY(!QFile::exists(scratch.filePath("new")));
    }

    void everyWaitingExportIsMade()
    {
        WindowDriver app;
        app.open(keyList(keys()));
        // The first two have to wait, since their tabs were never opened.
        for (const char* name : {"hot-spots", "heat-map", "policies"})
            app.window().exporter().deliver({&exhibitNamed(name), ExportFormat::Csv}, app.scratch().filePath(name));
        for (const auto& [name, start] :
             {std::pair{"hot-spots", "key,"}, {"heat-map", "first_record,"}, {"policies", "trace,policy,"}}) {
            const QString path = app.scratch().filePath(name);
            QTRY_VERIFY(QFile::exists(path));
            QVERIFY(contentOf(path).startsWith(start));
        }
        QCOMPARE(app.text("Message"), "");
    }

    void savedAnalysisRefusesWhatItCannotGive()
    {
        const Scratch scratch;
        scratch.write("trace", sizedTable(keys(), 90));
        const auto shell = [&](const QString& command) { return run("sh", {"-c", command}, {}, scratch.path()); };
        QCOMPARE(shell("cachescope-cli analyze trace -o saved --policy lru --window 50 --skip 1 --seed 7").status, 0);
        const QString exporting = "cachescope --export out --export-format csv ";
        for (const auto& [arguments, complaint] : {std::pair{"saved --policy lru,sieve", "lacks sieve (it has "},
                                                   {"trace saved --policy sieve", "lacks sieve"},
                                                   {"saved --unit bytes", "lacks capacities in bytes"},
                                                   {"saved --capacity 1KiB", "lacks capacities in bytes"},
                                                   {"saved --window 7", "a window of 7 records (it has 50)"},
                                                   {"saved --seed 1", "seed 1 (it has 7)"},
                                                   {"saved --hit-rate 0.83", "a hit rate of 83"},
                                                   {"saved --limit 9 --sample 0.5", "--limit, --sample cannot change"},
                                                   {"saved --key-column 2", "column options cannot change"}}) {
            const Run refused = shell(exporting + arguments);
            VERIFY_CONTAINS(refused.errors, complaint);
            QCOMPARE(refused.status, 2);
        }
        QVERIFY(!QFile::exists(scratch.filePath("out")));

        const Run same = shell(exporting + "saved --policy fifo --capacity 20 --window 50 --skip 1 --strict");
        QCOMPARE(same.errors, "");
        QCOMPARE(same.status, 0);
        const Run mixed = shell(exporting + "trace saved --limit 900");
        QCOMPARE(mixed.status, 0);
        VERIFY_CONTAINS(mixed.errors, "warning: saved: --limit cannot change");
        VERIFY_CONTAINS(mixed.errors, "warning: saved: the saved analysis lacks");
        QCOMPARE(shell(exporting + "trace saved --strict").status, 1);
    }

    void windowSaysWhatASavedAnalysisCannotGive()
    {
        WindowDriver app;
        ReadOptions options;
        options.limit = Records(5);
        Document& document = app.window().document();
        document.open({TraceSource::file(SOURCE_DIR "/tests/fixtures/version-1.cachescope"), options}, true,
                      [](View& view) {
                          view.window = Records(17);
                          view.capacities[0] = CapacitySpec::parse("4");
                      });
        QVERIFY(app.waitUntilIdle());
        VERIFY_CONTAINS(app.text("Message"), "a limit on records cannot change a saved analysis");
        VERIFY_CONTAINS(app.text("Message"), "lacks a window of 17 records");
        QCOMPARE(document.scene()->resolved().capacities[0], Capacity{4});

        const ExportChoice table{&exhibitNamed("policies"), ExportFormat::Csv};
        document.editView([](View& view) { view.policies = policiesNamed("mru"); });
        app.window().exporter().deliver(table, app.scratch().filePath("none.csv"));
        VERIFY_CONTAINS(app.text("Message"), "Nothing was exported. The saved analysis lacks mru");
        document.editView([](View& view) { view.policies = policiesNamed("lru,mru"); });
        app.window().exporter().deliver(table, app.scratch().filePath("some.csv"));
        QTRY_VERIFY(QFile::exists(app.scratch().filePath("some.csv")));
        VERIFY_CONTAINS(app.text("Message"), "may have gaps. The saved analysis lacks mru");
    }
};

QTEST_MAIN(TestExport)
#include "tst_export.moc"
