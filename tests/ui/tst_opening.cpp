#include "tests/support/programs.h"
#include "tests/ui/window_driver.h"

#include <QClipboard>
#include <QComboBox>
#include <QListWidget>
#include <QMenuBar>
#include <QMimeData>

#include <sys/stat.h>

#include <fstream>

using namespace cachescope;
using namespace cachescope::test;

class TestOpening : public QObject
{
    Q_OBJECT

private slots:
    void opensFromTheMenuAndReloads()
    {
        WindowDriver app;
        const QString path = app.scratch().write("pages", "1\n2\n1\n");
        QMenuBar* bar = app.window().menuBar();
        QTest::mouseClick(bar, Qt::LeftButton, {}, bar->actionGeometry(bar->actions().front()).center());
        QTRY_VERIFY(QApplication::activePopupWidget());
        QTest::keyClick(QApplication::activePopupWidget(), Qt::Key_O);
        app.chooseFile(path);
        QTRY_COMPARE(app.text("Headline"), "3 accesses · 2 keys");
        QCOMPARE(app.window().windowTitle(), "pages – CacheScope");
        app.scratch().write("pages", "1\n2\n1\n5\n");
        app.press(Qt::Key_F5);
        QTRY_COMPARE(app.text("Headline"), "4 accesses · 3 keys");
    }

    void opensADropAPasteAndAnExample()
    {
        WindowDriver app;
        app.click("Strided loop");
        QTRY_COMPARE(app.text("Headline"), "327,680 accesses · 4,096 blocks (256 KiB)");

        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(app.scratch().write("dropped", "a\nb\n"))});
        QDragEnterEvent enter({9, 9}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({9, 9}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&app.window(), &enter);
        QApplication::sendEvent(&app.window(), &drop);
        QTRY_COMPARE(app.text("Headline"), "2 accesses · 2 keys");

        QApplication::clipboard()->setText("7, 0, 1, 2, 0, 3, 0, 4, 2, 3, 0, 3, 2, 1, 2, 0, 1, 7, 0, 1");
        app.press(QKeySequence::Paste);
        QTRY_COMPARE(app.cell("Policies", "FIFO", "Hit at A"), "25.0%");
        QCOMPARE(app.cell("Policies", "LRU", "Misses"), "12");
    }

    void chartsFillInWhileReadingAndStopKeepsThem()
    {
        WindowDriver app;
        const std::string path = app.scratch().filePath("pipe").toStdString();
        QCOMPARE(mkfifo(path.c_str(), 0600), 0);
        app.window().opener().openFile(path.c_str());
        std::ofstream pipe(path);
        Keys keys = mixedKeys(1, 1501, 80);
        pipe << keyList(Keys(keys.begin(), keys.begin() + 500)) << std::flush;
        QTRY_VERIFY(app.text("Headline").startsWith("500 accesses"));
        QCOMPARE(app.text("Caveats"), "still loading");
        const Plot early = app.chart("Miss-rate curves").plot;
        pipe << keyList(Keys(keys.begin() + 500, keys.end())) << std::flush;
        QTRY_VERIFY(app.text("Headline").startsWith("1,501 accesses"));
        QVERIFY(app.chart("Miss-rate curves").plot != early);
        QVERIFY(pixelsOfColor(app.get("Reuse histogram").grab().toImage(), Theme::current().miss) > 500);

        app.type("Capacity A value", "9");
        QCOMPARE(app.cell("Policies", "LRU", "Hit at A"), naiveHitRate("lru", keys, 9));
        QTRY_COMPARE(app.cell("Policies", "ARC", "Hit at A"), "≈" + naiveHitRate("arc", keys, 9));
        const auto isInLegend = [&](const QString& label) {
            return std::ranges::count(app.chart("Miss-rate curves").plot.legend, label, &LegendEntry::label) == 1;
        };
        QVERIFY(isInLegend("LRU") && !isInLegend("ARC"));
        app.type("Working-set window in records", "77");
        QTRY_COMPARE(app.chart("Working set").plot.legend.front().label, "Last 77 records");

        app.click("Stop");
        QTRY_COMPARE(app.text("Caveats"), "partial");
        QTRY_COMPARE(app.cell("Policies", "ARC", "Hit at A"), naiveHitRate("arc", keys, 9));
        QTRY_VERIFY(isInLegend("ARC"));
    }

    void followsAFileFromTheMenu()
    {
        WindowDriver app;
        const QString path = app.scratch().write("growing", "1\n2\n1\n");
        app.press(QKeySequence("Ctrl+Shift+F"));
        app.chooseFile(path);
        QTRY_COMPARE(app.text("Headline"), "3 accesses · 2 keys");
        std::ofstream(path.toStdString(), std::ios::app) << "9\n";
        QTRY_COMPARE(app.text("Headline"), "4 accesses · 3 keys");
    }

    void badFileLeavesTheOpenTrace()
    {
        WindowDriver app;
        app.open("1\n2\n1\n");
        app.type("Capacity A value", "17");
        std::string failsLate;
        for (int i = 0; i < 150'000; ++i)
            failsLate += i < 60'000 ? " L 10,4\n" : "junk\n";
        for (const auto& [content, cause] : {std::pair<std::string, QString>{"", "is empty"},
                                             {"%PDF-1.4", "is a PDF"},
                                             {failsLate, "is mostly unreadable"}}) {
            app.open(content, "<b>bad");
            VERIFY_CONTAINS(app.text("Message"), "<b>bad: " + cause);
            QCOMPARE(app.get<QLabel>("Message").textFormat(), Qt::PlainText);
            QCOMPARE(app.text("Headline"), "3 accesses · 2 keys");
            QCOMPARE(app.get<QLineEdit>("Capacity A value").text(), "17");
        }
    }

    void skippedLinesGetABanner()
    {
        WindowDriver app;
        app.open(" L 10,4\n L 50,4\noops\n L 10,4\n");
        VERIFY_CONTAINS(app.text("Remarks"), "Skipped 1 unreadable line: line 3");
        app.open("1\n2\n");
        QCOMPARE(app.text("Remarks"), "");
    }

    void unsureDetectionAsksAndRemembers()
    {
        WindowDriver app;
        app.open("foo,bar\n1,x\n2,y\n3,x\n", "odd.csv");
        QTRY_VERIFY(app.text("Reading").contains("which column is the key"));
        QVERIFY(!app.get("Open").isEnabled());
        app.pick("Role of column 2", "key");
        QTRY_COMPARE(app.cell("Resulting accesses", "2", "Key"), "y");
        app.click("Open");
        QTRY_COMPARE(app.text("Headline"), "3 accesses · 2 keys");

        app.restart();
        app.click("odd.csv");
        QTRY_COMPARE(app.text("Headline"), "3 accesses · 2 keys");
    }

    void aGuessOpensTheDialogOnItsCandidates()
    {
        WindowDriver app;
        app.open("1 5\n2 5\n1 5\n1 6\n", "pages");
        QTRY_VERIFY(app.text("Question").contains("(Dinero din trace) is a guess"));
        QCOMPARE(app.text("Headline"), "");
        auto& candidates = app.get<QListWidget>("Candidates");
        QTest::keyClicks(&candidates, "Both");
        QTRY_COMPARE(app.cell("Resulting accesses", "2", "Key"), "2/5");
        QCOMPARE(app.get<QComboBox>("Role of column 1").currentText(), "key");
        app.click("Open");
        QTRY_COMPARE(app.text("Headline"), "4 accesses · 3 keys");

        // Opening the guess as it is confirms it.
        app.open("5 0 8000 8 1\n9 1 8000 8 0\n", "disks");
        QTRY_VERIFY(app.text("Reading").contains("DiskSim"));
        app.click("Open");
        QTRY_COMPARE(app.text("Headline"), "2 accesses · 2 blocks (8 KiB)");
        QCOMPARE(app.text("Remarks"), "");
    }

    void rolesAndUnitsAreSetInTheDialog()
    {
        WindowDriver app;
        app.open("5000 0 8 16 1\n9000 1 8 8 0\n", "disks");
        QTRY_COMPARE(app.cell("Resulting accesses", "2", "Block"), "1 @ 4096");
        app.pick("Role of column 2", "ignored");
        QTRY_COMPARE(app.cell("Resulting accesses", "2", "Block"), "4096");
        QCOMPARE(app.get<QLineEdit>("Size unit").text(), "512");
        app.pick("Role of column 1", "volume");
        QTRY_COMPARE(app.cell("Resulting accesses", "2", "Block"), "9000 @ 4096");
        app.pick("Role of column 5", "volume");
        QTRY_COMPARE(app.cell("Resulting accesses", "2", "Block"), "9000/0 @ 4096");
        app.type("Address unit", "4 KiB");
        QTRY_COMPARE(app.cell("Resulting accesses", "2", "Block"), "9000/0 @ 32768");
        app.click("Open");
        QTRY_COMPARE(app.text("Headline"), "3 accesses · 3 blocks (12 KiB)");
        VERIFY_CONTAINS(app.text("How the trace was read"),
                        "volume: columns 1, 5; size: column 4 × 512 B; ignored: column 2");
    }

    void anArchiveOfSeveralTracesHasAChooser()
    {
        WindowDriver app;
        app.scratch().write("mon", "1\n2\n");
        app.scratch().write("tue", "7\n7\n8\n");
        QCOMPARE(run("tar", {"czf", "week.tgz", "mon", "tue"}, {}, app.scratch().path()).status, 0);
        app.window().opener().openFile(app.scratch().filePath("week.tgz"));
        app.pick("File in the archive", "tue  (6 B)");
        QTRY_COMPARE(app.cell("Resulting accesses", "3", "Key"), "8");
        app.click("Open");
        QTRY_COMPARE(app.window().windowTitle(), "week.tgz/tue – CacheScope");

        app.window().opener().changeImportOptions();
        QTRY_COMPARE(app.get<QComboBox>("File in the archive").currentText(), "tue  (6 B)");
    }

    void blockSizeAndInstructionsReload()
    {
        WindowDriver app;
        app.open("I  1000,4\n L 0,4\n L 40,4\n S 80,4\n");
        app.click("Instructions");
        QTRY_COMPARE(app.text("Headline"), "3 accesses · 3 blocks (192 B)");
        VERIFY_CONTAINS(app.text("How the trace was read"), "only read and write");
        app.pick("Block size", "128 B");
        QTRY_COMPARE(app.text("Headline"), "3 accesses · 2 blocks (256 B)");
    }

    /// The fixture must never be regenerated: it stands for the settings that users have.
    void readsVersionOneSettings()
    {
        const WindowDriver app;
        const Scratch home;
        QVERIFY(QDir(home.path()).mkdir("cachescope"));
        home.write("cachescope/cachescope.ini",
                   contentOf(SOURCE_DIR "/tests/fixtures/settings-version-1.ini").toStdString());
        QSettings::setPath(QSettings::IniFormat, QSettings::UserScope, home.path());
        const Settings settings;
        Document document;
        settings.restore(document, allSwitches());
        QCOMPARE(settings.theme(), ThemeChoice::Dark);
        QCOMPARE(settings.optionsFor("/data/odd.csv").columns.key, "2");
        QCOMPARE(document.view().policies, policiesNamed("lru,sieve"));
        QVERIFY(document.chartOptions().isOn(switches::logMissRate));
    }

    void survivesAnythingAtAnyMoment()
    {
        WindowDriver app;
        const Keys keys = mixedKeys(3, 901, 60);
        const QStringList paths{app.scratch().write("small", keyList(keys)),
                                app.scratch().write("long", keyList(mixedKeys(1, 700'000, 50'000))),
                                app.scratch().write("sized", sizedTable(mixedKeys(2, 90'000, 9000), 999)),
                                app.scratch().write("empty", "")};
        std::mt19937 random(11);
        const auto anyPath = [&] { return paths[static_cast<qsizetype>(random() % 4)]; };
        const auto dragIn = [&](const char* chart) {
            if (const auto* view = app.find<ChartView>(chart); view && view->spec().plot.placeholder.isEmpty())
                app.dragAcross(chart, view->spec().plot.x.valueAt(0.1 * static_cast<double>(random() % 5)),
                               view->spec().plot.x.valueAt(0.7));
        };
        const std::vector<std::function<void()>> actions{
            [&] { app.window().opener().openFile(anyPath()); },
            [&] { app.window().opener().openFile(anyPath()); },
            [&] {
                app.window().opener().openFiles({anyPath(), anyPath()});
            },
            [&] { app.press(QKeySequence("Ctrl+.")); },
            [&] { app.press(Qt::Key_F5); },
            [&] { app.press(QKeySequence(QString("Ctrl+%1").arg(1 + random() % 3))); },
            [&] { app.press(random() % 3 == 0 ? QKeySequence("Ctrl+W") : QKeySequence("Esc")); },
            [&] { dragIn("Working set"); },
            [&] { dragIn("Miss-rate curves"); },
            [&] {
                if (QWidget* slider = app.find("Capacity A"))
                    QTest::keyClick(slider, random() % 2 == 0 ? Qt::Key_PageUp : Qt::Key_PageDown);
            },
            [&] {
                if (app.find("Capacity A value"))
                    app.type("Capacity A value", random() % 2 == 0 ? "64KiB" : "500");
            },
            [&] {
                if (random() % 4 == 0)
                    app.restart();
            }};
        for (int step = 0; step < 350; ++step) {
            actions[random() % actions.size()]();
            QTest::qWait(static_cast<int>(random() % 25));
        }
        app.window().opener().openFile(paths.front());
        QVERIFY(app.waitUntilIdle());
        app.type("Capacity A value", "13");
        QTRY_COMPARE(app.cell("Policies", "LFUDA", "Hit at A"), naiveHitRate("lfuda", keys, 13));
    }
};

QTEST_MAIN(TestOpening)
#include "tst_opening.moc"
