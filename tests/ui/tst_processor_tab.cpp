#include "engine/features/programs/processor_topic.h"
#include "tests/support/programs.h"
#include "tests/support/recordings.h"
#include "tests/ui/window_driver.h"

#include <QComboBox>
#include <QMenuBar>
#include <QPlainTextEdit>
#include <QTreeWidget>

using namespace cachescope;
using namespace cachescope::test;

namespace {

/// The columns of 32 x 32 matrices collide in it.
void openInSmallCache(WindowDriver& app)
{
    app.open(multiplyOf("conflicts"), "before.csrec");
    app.press(QKeySequence("Ctrl+4"));
    app.pick("Processor", "AMD Zen 3");
    app.click("Edit…");
    app.type("L1 data size", "4 KiB");
    app.type("L1 data ways", "4");
    app.click("Simulate");
    app.waitUntilIdle();
}

void clickRow(WindowDriver& app, const QString& table, const QModelIndex& index)
{
    auto& view = app.get<QTableView>(table);
    QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, view.visualRect(index).center());
}

QString currentSourceLine(const WindowDriver& app)
{
    const QModelIndex line = app.get<QTableView>("Source").currentIndex();
    return line.siblingAtColumn(0).data().toString() + '|' + line.siblingAtColumn(2).data().toString().trimmed();
}

void triggerMenuEntry(WindowDriver& app, const QString& title)
{
    for (QAction* action : app.window().menuBar()->findChildren<QAction*>()) {
        if (action->text().remove('&') == title)
            return action->trigger();
    }
    qFatal("no menu entry '%s'", qPrintable(title));
}

} // namespace

class TestProcessorTab : public QObject
{
    Q_OBJECT

private slots:
    void leadsWithTheFindings()
    {
        WindowDriver app;
        app.open(contentOfWorkload("sharing", {.accesses = 60'000}), "a.csrec");
        QCOMPARE(app.cell("Ranked findings", "traffic.c:17", "Cause"), "False sharing");
        clickRow(app, "Ranked findings", app.index("Ranked findings", "traffic.c:17", "Cause"));
        QTRY_COMPARE(currentSourceLine(app), "0|traffic.received++;");
        VERIFY_CONTAINS(app.text("Cure"), "Align each thread");
        VERIFY_CONTAINS(app.get("Bytes").accessibleDescription(), "received: bytes 8 to 15, this thread");
        const QImage strip = app.get("Bytes").grab().toImage();
        QVERIFY(pixelsOfColor(strip, Theme::current().hit) > 500 && pixelsOfColor(strip, Theme::current().miss) > 500);
        QVERIFY(!app.find("Ranked misses") && !app.find("Size and ways"));

        app.open(contentOfWorkload("fields", {.accesses = 120'006}), "b.csrec");
        VERIFY_CONTAINS(app.text("What to try"), "is at fleet.c:11 (unused bytes)");
        app.click("Calls");
        QVERIFY(app.waitUntilIdle());
        const QTreeWidgetItem* hottest = app.get<QTreeWidget>("Calls").currentItem();
        QCOMPARE(hottest->parent()->text(0) + ' ' + hottest->text(0) + ' ' + hottest->text(2), "main advance 3");
        QTRY_VERIFY(currentSourceLine(app).endsWith("|advance();"));
        app.click("Findings");
        QCOMPARE(app.text("Finding"), "Unused bytes at fleet.c:11");
    }

    void namesTheLineThatMissesMost()
    {
        WindowDriver app;
        openInSmallCache(app);
        app.click("Line");
        VERIFY_CONTAINS(app.text("What to try"), "Line 10 of mul.c, in mul, reading B: 96% of L1 misses");
        QVERIFY(!app.find("Capacity A"));
        QCOMPARE(app.cell("Levels", "L1 data", "Misses"), "34,056");
        QCOMPARE(app.cell("Ranked misses", "mul.c:10", "Mostly on"), "B");
        QTRY_COMPARE(currentSourceLine(app), "34,056|C[i][j] += A[i][k] * B[k][j];");
        QVERIFY(app.chart("Size and ways").plot.series.back().points.contains(QPointF(4096, 34'056.0 / 98'304)));
        QVERIFY(pixelsOfColor(app.get("Levels").grab().toImage(), Theme::current().conflict) > 1000);

        app.click("Variable");
        QCOMPARE(app.chart("Reuse of the selected row").title, "Reuse of B");
        // However the rows are sorted.
        app.get<QTableView>("Ranked misses").sortByColumn(0, Qt::DescendingOrder);
        clickRow(app, "Ranked misses", app.index("Ranked misses", "C", "Misses"));
        const ChartSpec& reuse = app.chart("Reuse of the selected row");
        QCOMPARE(reuse.title, "Reuse of C");
        QCOMPARE(reuse.readout({reuse.plot.x.range.high, 0}).rows.at(0).value, "128 (0.4%)");

        clickRow(app, "Levels", app.index("Levels", "L2", "Misses"));
        VERIFY_CONTAINS(app.text("What to try"), "of L2 misses, and 100% of those are first uses");
        QCOMPARE(app.cell("Ranked misses", "B", "Misses"), "128");

        app.press(QKeySequence("Ctrl+1"));
        VERIFY_CONTAINS(app.text("The real cache"),
                        "(4 KiB, 4 ways) has 34,056 misses, where one of those would have 4,352");
        app.click("See why");
        QVERIFY(app.find("Levels"));
        app.restart();
        VERIFY_CONTAINS(processorOf(app.window().document().view()).describe().c_str(),
                        "D1 4 KiB, 4 ways · L2 512 KiB");
    }

    void aRecordingOpensOnTheTabWhichFillsAsItGrows()
    {
        WindowDriver app;
        const std::vector<std::string> parts = loopInParts(40);
        const QString path = app.scratch().write("a.csrec", concatenated(std::span(parts).first(30)));
        app.window().opener().start({TraceSource::followedFile(path.toStdString())}, false);
        app.get("Levels");
        QTRY_COMPARE_WITH_TIMEOUT(app.cell("Levels", "L1 data", "References"), "12,000", WindowDriver::patience);
        QVERIFY(app.index("Levels", "L1 data", "So far").isValid());
        VERIFY_CONTAINS(app.text("What to try"), "Partial");
        QTRY_VERIFY_WITH_TIMEOUT(app.chart("Size and ways").title.endsWith("(≈ draft)"), WindowDriver::patience);

        // An export must wait for the exact figures.
        const QString exported = app.scratch().filePath("levels.csv");
        app.window().exporter().deliver({&exhibitNamed("processor"), ExportFormat::Csv}, exported);
        QFile file(path);
        QVERIFY(file.open(QIODevice::Append | QIODevice::Unbuffered));
        file.write(QByteArray::fromStdString(concatenated(std::span(parts).subspan(30))));
        QVERIFY(app.waitUntilIdle());
        QCOMPARE(app.cell("Levels", "L1 instructions", "References"), "16,000");
        app.click("Line");
        QCOMPARE(app.chart("Size and ways").title, "L1 data by size and ways");
        QTRY_VERIFY_WITH_TIMEOUT(contentOf(exported).contains("I1,fetch,16000,"), WindowDriver::patience);
    }

    void theDialogSaysWhatIsImpossible()
    {
        WindowDriver app;
        openInSmallCache(app);
        QCOMPARE(app.get<QComboBox>("Processor").currentIndex(), -1);
        app.click("Edit…");
        app.type("L1 data ways", "3");
        VERIFY_CONTAINS(app.text("Problem"), "L1 data: 4 KiB in 3 ways of 64 B gives no whole number of sets");
        QVERIFY(!app.get("Simulate").isEnabled());
        app.type("L1 data size", "9KiB");
        QCOMPARE(app.text("Problem"), "");
        app.click("L1, for both");
        VERIFY_CONTAINS(app.text("Problem"), "cannot stand beside");
    }

    void appliesToMemoryTracesOnly()
    {
        WindowDriver app;
        app.open(" L 1000,8\n S 2000,8\n");
        app.press(QKeySequence("Ctrl+4"));
        QVERIFY(app.waitUntilIdle());
        app.click("Line");
        VERIFY_CONTAINS(app.text("Why no lines"), "names no instructions");
        QVERIFY(!app.find("Source"));
        app.open("a\nb\na\n", "keys");
        QVERIFY(app.find("Capacity A") && !app.get<QTabBar>("Views").isTabVisible(3));
        app.press(QKeySequence("Ctrl+4"));
        QVERIFY(!app.find("Levels"));
        app.press(QKeySequence("Ctrl+E"));
        QCOMPARE(app.get<QComboBox>("What").findText("Processor", Qt::MatchStartsWith), -1);
    }

    void followsTheSelectionAndComparesByLine()
    {
        WindowDriver app;
        openInSmallCache(app);
        app.window().document().select(RecordRange{1, 3000});
        QVERIFY(app.waitUntilIdle());
        QCOMPARE(app.cell("Levels", "L1 data", "References"), "3,000");
        app.press(QKeySequence("Esc"));
        app.window().opener().compareWithFile(app.scratch().write("after.csrec", multiplyOf("padded")));
        QVERIFY(app.waitUntilIdle());
        const QString after = cli("cpu " + app.scratch().filePath("after.csrec") + " --d1 4KiB,4,64 --by function")
                                  .output.section(',', 7, 7);
        VERIFY_CONTAINS(app.text("What to try"), "Gone: mul.c:10 (conflict)");
        app.click("Line");
        QCOMPARE(app.cell("Ranked misses", "mul.c:10", "Before"), "34,056");
        QCOMPARE(app.cell("Ranked misses", "mul.c:10", "After").remove(','), after);
        app.click("Function");
        QVERIFY(app.cell("Ranked misses", "mul", "Change").startsWith("−8"));
    }

    void savesAndExportsWhatIsNotShown()
    {
        WindowDriver app;
        app.open(multiplyOf("conflicts"), "a.csrec");
        const QString saved = app.scratch().filePath("a.cachescope");
        app.press(QKeySequence("Ctrl+S"));
        app.chooseFile(saved);
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(saved), WindowDriver::patience);
        app.window().opener().openFile(saved);
        QVERIFY(app.waitUntilIdle());
        app.press(QKeySequence("Ctrl+4"));
        QCOMPARE(app.cell("Levels", "L1 data", "References"), "98,304");
        QVERIFY(app.index("Ranked findings", "mul.c:10", "Cause").isValid());
        app.click("Line");
        QCOMPARE(app.chart("Size and ways").plot.placeholder + app.chart("Reuse of the selected row").plot.placeholder,
                 "");
        triggerMenuEntry(app, "Export for KCachegrind…");
        app.chooseFile(app.scratch().filePath("a.callgrind"));
        QTRY_VERIFY_WITH_TIMEOUT(contentOf(app.scratch().filePath("a.callgrind")).contains("fn=(1) mul\n10 "),
                                 WindowDriver::patience);
        app.click("Edit…");
        app.type("L1 data size", "4KiB");
        app.type("L1 data ways", "1");
        app.click("Simulate");
        VERIFY_CONTAINS(app.text("What to try"), "needs the trace itself");
    }

    void exportsWithNoDisplay()
    {
        const Scratch scratch;
        scratch.write("a.csrec", multiplyOf("conflicts"));
        const auto shell = [&](const QString& line) { return run("sh", {"-c", line}, {}, scratch.path()); };
        QCOMPARE(
            shell("cachescope a.csrec --d1 4KiB,4,64 --policy lru --export . --by variable --export-format csv,pdf "
                  "--export-views report,processor,processor-findings,processor-misses")
                .errors,
            "");
        VERIFY_CONTAINS(contentOf(scratch.filePath("processor-misses.csv")),
                        "\na.csrec,B,32768,32768,128,3968,28672\n");
        for (const char* page : {"report.pdf", "processor.pdf"}) {
            const QString text = shell(QString("pdftotext -layout %1 -").arg(page)).output.simplified();
            for (const char* part :
                 {"Pad each row by 64 bytes", "4 KiB, 4 ways", "34,056", "Not modelled: prefetchers"})
                VERIFY_CONTAINS(text, part);
        }
        VERIFY_CONTAINS(contentOf(scratch.filePath("processor-findings.csv")), "\na.csrec,conflict,mul.c,10,mul,B,");
        VERIFY_CONTAINS(shell("pdftotext processor-findings.pdf -").output, "mul.c:10 steps through B by 256 bytes");
        VERIFY_CONTAINS(shell("echo a b a | cachescope - --export . --export-views processor").errors,
                        "memory addresses");
        VERIFY_CONTAINS(shell("cachescope a.csrec --export . --export-views processor --level I1").errors,
                        "no references reach I1");
    }

    void recordsAProgramAndKeepsTheRecording()
    {
        WindowDriver app;
        app.scratch().write("words", "first\nlast\n");
        app.press(QKeySequence("Ctrl+R"));
        app.type("Command", "cat words absent");
        app.type("Working folder", app.scratch().path());
        app.click("Record");
        QVERIFY(app.waitUntilIdle());
        QTRY_COMPARE(app.text("Program status"), "cat words absent exited with status 1");
        VERIFY_CONTAINS(app.text("What to try"), QRegularExpression("is at|the cost is spread"));
        app.click("Show output");
        VERIFY_CONTAINS(app.get<QPlainTextEdit>("Program output").toPlainText(), "first\nlast\ncat: absent");
        const std::uint64_t fetches = app.window().document().scene()->info().counts.fetches;

        // The switches read the recording again, and do not need the program's input.
        QVERIFY(QFile::remove(app.scratch().filePath("words")));
        app.press(QKeySequence("Ctrl+1"));
        VERIFY_CONTAINS(app.text("How the trace was read"), "curves of only read and write");
        app.click("Instructions");
        QVERIFY(app.waitUntilIdle());
        QVERIFY(!app.text("How the trace was read").contains("only"));
        QVERIFY(app.window().document().scene()->info().counts.accesses > fetches);
        QCOMPARE(app.window().document().scene()->info().counts.fetches, fetches);
        QVERIFY(app.find("Capacity A"));

        const QString kept = app.scratch().filePath("kept.csrec");
        app.click("Save recording…");
        app.chooseFile(kept);
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(kept), WindowDriver::patience);
        QCOMPARE(traceOf(contentOf(kept).toStdString())->info().counts.fetches, fetches);

        app.press(QKeySequence("Ctrl+R"));
        QCOMPARE(app.get<QLineEdit>("Working folder").text(), app.scratch().path());
        app.type("Command", "true");
        app.click("Compare");
        app.click("Record");
        QVERIFY(app.waitUntilIdle());
        VERIFY_CONTAINS(app.text("What to try"), "time lost to memory falls");
        QTRY_COMPARE(app.text("Program status"), "true exited with status 0");
    }

    void asksBeforeDroppingAnUnsavedRecording()
    {
        WindowDriver app;
        const auto record = [&] {
            app.press(QKeySequence("Ctrl+R"));
            app.type("Command", "true");
            app.click("Record");
            return app.waitUntilIdle();
        };
        const auto shownName = [&] {
            const auto scene = app.window().document().scene();
            return scene ? toQt(scene->info().name) : "nothing";
        };
        const QString other = app.scratch().write("other", "1 2 3 1");
        QVERIFY(record());
        const std::array<std::function<void()>, 3> droppingSteps{[&] { app.window().opener().openFile(other); },
                                                                 [&] { app.press(QKeySequence("Ctrl+W")); },
                                                                 [&] { app.window().close(); }};
        for (const auto& step : droppingSteps) {
            step();
            QVERIFY(app.get("Discard").isEnabled());
            app.click("Cancel");
            QVERIFY(app.waitUntilIdle() && app.window().isVisible());
            QCOMPARE(shownName(), "true");
        }

        const QString kept = app.scratch().filePath("kept.csrec");
        app.window().opener().openFile(other);
        app.click("Save Recording…");
        app.chooseFile(kept);
        QTRY_COMPARE_WITH_TIMEOUT(shownName(), "other", WindowDriver::patience);
        QVERIFY(traceOf(contentOf(kept).toStdString())->info().counts.fetches > 0);

        QVERIFY(record());
        app.window().close();
        app.click("Discard");
        QTRY_VERIFY(!app.window().isVisible());
    }
};

QTEST_MAIN(TestProcessorTab)
#include "tst_processor_tab.moc"
