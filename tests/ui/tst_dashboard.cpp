#include "tests/ui/window_driver.h"

#include <QAccessible>
#include <QHeaderView>
#include <QMenu>

using namespace cachescope;
using namespace cachescope::test;

namespace {

const Keys& keys()
{
    static const Keys trace = mixedKeys(5, 1999, 300);
    return trace;
}

std::uint64_t capacityIn(const WindowDriver& app, const char* box)
{
    return app.get<QLineEdit>(box).text().toULongLong();
}

QStringList tickLabels(const Axis& axis, int most)
{
    QStringList labels;
    for (const Tick& tick : axis.ticks(most))
        labels.append(tick.label);
    return labels;
}

} // namespace

class TestDashboard : public QObject
{
    Q_OBJECT

private slots:
    void sliderShowsEstimatesThenExactFigures()
    {
        WindowDriver app;
        app.open(keyList(keys()));
        app.type("Capacity A value", "1");
        auto& slider = app.get<QSlider>("Capacity A");
        QTest::mousePress(&slider, Qt::LeftButton, {}, QPoint(7, slider.height() / 2));
        // Somewhere between the points that the curves have simulated.
        const std::vector<std::uint64_t> simulated = capacityGrid(1, 1000, 8);
        for (int x = 8; std::count(simulated.begin(), simulated.end(), capacityIn(app, "Capacity A value")) > 0
                        && x < slider.width();
             ++x)
            QTest::mouseMove(&slider, QPoint(x, slider.height() / 2));
        const std::uint64_t capacity = capacityIn(app, "Capacity A value");
        QCOMPARE(app.cell("Policies", "LRU", "Hit at A"), naiveHitRate("lru", keys(), capacity));
        QCOMPARE(app.cell("Policies", "Belady", "Hit at A"), naiveHitRate("belady", keys(), capacity));
        QVERIFY(app.cell("Policies", "ARC", "Hit at A").startsWith("≈"));
        QTest::mouseRelease(&slider, Qt::LeftButton);
        QTRY_COMPARE(app.cell("Policies", "ARC", "Hit at A"), naiveHitRate("arc", keys(), capacity));
    }

    void keysMarkersAndKneesMoveCapacities()
    {
        WindowDriver app;
        Keys loop(800);
        for (std::size_t i = 0; i < loop.size(); ++i)
            loop[i] = i % 80;
        app.open(keyList(loop));
        app.type("Capacity B value", "25%");
        app.press(QKeySequence("Alt+B"));
        QTest::keyClick(QApplication::focusWidget(), Qt::Key_Right);
        QCOMPARE(capacityIn(app, "Capacity B value"), 22U);
        app.dragAcross("Miss-rate curves", 22, 40);
        QCOMPARE(capacityIn(app, "Capacity B value"), 40U);

        auto& view = app.get<ChartView>("Miss-rate curves");
        QTest::mouseClick(&view, Qt::LeftButton, {}, view.chart().pixelOf(view.spec().landmarks.at(0).at).toPoint());
        QCOMPARE(capacityIn(app, "Capacity A value"), 80U);
        QCOMPARE(app.cell("Policies", "LRU", "Hit at A"), "90.0%");

        app.type("Capacity A value", "3 KiB");
        VERIFY_CONTAINS(app.text("Message"), "neither blocks nor object sizes");
        QCOMPARE(app.cell("Policies", "LRU", "Hit at A"), "90.0%");
    }

    void zoomsResetsAndReadsOut()
    {
        WindowDriver app;
        app.open(keyList(keys()));
        const Readout readout = app.chart("Miss-rate curves").readout({20.3, 0.5});
        QCOMPARE(readout.heading, "Miss rate at 20 keys");
        QCOMPARE(readout.rows.at(1).value,
                 QString::asprintf("%.2f%%", 100.0 * static_cast<double>(naive::misses("lru", keys(), 20)) / 1999));

        app.dragAcross("Miss-rate curves", 2, 30);
        QVERIFY(std::abs(app.chart("Miss-rate curves").plot.x.range.high - 30) < 1);
        app.click("Miss-rate curves: reset zoom");
        QVERIFY(app.chart("Miss-rate curves").plot.x.range.high > 300);
        QTest::keyClick(&app.get("Working set"), Qt::Key_Plus);
        QVERIFY(app.chart("Working set").plot.x.range.low > 200);
        QVERIFY(!app.find("Selection"));
        app.click("Logarithmic miss rate");
        QCOMPARE(app.chart("Miss-rate curves").plot.y.scale, Axis::Scale::Log);
        app.click("Show reuse time rather than distance");
        QCOMPARE(app.chart("Reuse histogram").plot.x.title, "Reuse time (accesses)");

        app.restart();
        app.open(keyList(keys()));
        QCOMPARE(app.chart("Miss-rate curves").plot.y.scale, Axis::Scale::Log);
    }

    void ticksAreRound()
    {
        Axis axis;
        axis.cover({0, 2'100'000});
        QCOMPARE(tickLabels(axis, 5), (QStringList{"0", "500K", "1M", "1.5M", "2M"}));
        axis.format = Axis::Format::Bytes;
        axis.scale = Axis::Scale::Log;
        axis.unitSize = 64;
        axis.cover({1, 20'000});
        QCOMPARE(tickLabels(axis, 8),
                 (QStringList{"64 B", "256 B", "1 KiB", "4 KiB", "16 KiB", "64 KiB", "256 KiB", "1 MiB"}));
    }

    void policiesAreShownHiddenAndSorted()
    {
        WindowDriver app;
        app.open(keyList(keys()));
        app.type("Capacity A value", "30");
        auto& table = app.get<QTableView>("Policies");
        const std::size_t lines = app.chart("Miss-rate curves").plot.series.size();
        table.setCurrentIndex(app.index("Policies", "FIFO", "Policy"));
        QTest::keyClick(&table, Qt::Key_Space);
        QCOMPARE(app.chart("Miss-rate curves").plot.series.size(), lines - 1);

        app.click("More policies…");
        app.type("Search policies", "mru");
        QTest::keyClick(&app.get("Search policies"), Qt::Key_Return);
        QTRY_COMPARE(app.cell("Policies", "MRU", "Hit at A"), naiveHitRate("mru", keys(), 30));

        QHeaderView* header = table.horizontalHeader();
        QTest::mouseClick(header->viewport(), Qt::LeftButton, {}, QPoint(header->sectionViewportPosition(2) + 20, 5));
        QCOMPARE(table.model()->index(table.model()->rowCount() - 1, 0).data(), "Belady");
    }

    void adviceIsExactAndMovesA()
    {
        WindowDriver app;
        app.open(keyList(keys()));
        app.type("Target hit rate", "60");
        app.type("Hit latency", "0 ms");
        app.type("Miss latency", "1999 ms");
        std::uint64_t smallest = 1;
        while (naive::misses("lru", keys(), smallest) > 799)
            ++smallest;
        QTRY_COMPARE(app.cell("Advice", "LRU", "Needs for 60%"), QString("%1 keys").arg(smallest));
        auto& table = app.get<QTableView>("Advice");
        table.setCurrentIndex(app.index("Advice", "LRU", "Needs for 60%"));
        QTest::keyClick(&table, Qt::Key_Return);
        QCOMPARE(capacityIn(app, "Capacity A value"), smallest);
        QCOMPARE(app.cell("Advice", "LRU", "Mean time at A"),
                 QString("%1 ms").arg(naive::misses("lru", keys(), smallest)));
        app.type("Target hit rate", "99%");
        QCOMPARE(app.cell("Advice", "LRU", "Needs for 99%"), "out of reach");
    }

    void bytesAreLabelledAndDisableWhatCannotTakeThem()
    {
        WindowDriver app;
        app.open("key,size\na,500\nb,100000\na,500\n");
        app.type("Capacity A value", "1KiB");
        QTRY_COMPARE(app.cell("Policies", "LRU", "Hit at A"), "33.3%");
        QCOMPARE(app.chart("Miss-rate curves").plot.x.title, "Capacity (bytes)");
        app.window().document().editView([](View& view) { view.setShown(policyNamed("lirs"), true); });
        QCOMPARE(app.index("Policies", "LIRS", "Policy").flags(), Qt::NoItemFlags);
        VERIFY_CONTAINS(app.index("Policies", "LIRS", "Policy").data(Qt::ToolTipRole).toString(), "equal size");
        app.pick("What hit rates count", "bytes");
        QCOMPARE(app.cell("Policies", "LRU", "Byte hit A"), "0.5%");
        QCOMPARE(app.chart("Miss-rate curves").plot.y.title, "Byte miss rate");
    }

    void samplesAreLabelled()
    {
        WindowDriver app;
        app.open(keyList(keys()));
        app.pick("Sampling rate", "10%");
        QTRY_COMPARE(app.text("Caveats"), "sampled at 10%");
        QVERIFY(app.cell("Policies", "LRU", "Hit at A").startsWith("≈"));
    }

    void fitsASmallScreenAndHasNamesAndKeysForAll()
    {
        WindowDriver app;
        app.open("time,key,size,op\n1,a,5,get\n2,b,6,set\n3,a,5,get\n");
        app.type("Target hit rate", "10%");
        for (const char* keys :
             {"Ctrl+1", "Ctrl+2", "Ctrl+3", "Ctrl+I", "Ctrl+E", "Ctrl+R", "Ctrl+L", "Ctrl+4", "Ctrl+W"}) {
            if (keys == QString("Ctrl+4"))
                app.open(contentOf(SOURCE_DIR "/tests/fixtures/version-1.csrec").toStdString(), "a.csrec");
            app.press(QKeySequence(keys));
            QWidget* top = QApplication::activeModalWidget() ? QApplication::activeModalWidget() : &app.window();
            QVERIFY(top->minimumSizeHint().width() <= 1280 && top->minimumSizeHint().height() <= 680);
            for (QWidget* widget : top->findChildren<QWidget*>()) {
                const bool isControl = widget->inherits("QAbstractButton") || widget->inherits("QSlider")
                                       || widget->inherits("QComboBox") || widget->inherits("QTableView");
                if (!widget->isVisible() || widget->focusProxy()
                    || (!isControl && !(widget->focusPolicy() & Qt::TabFocus)))
                    continue;
                QVERIFY2(widget->focusPolicy() & Qt::TabFocus, widget->metaObject()->className());
                QVERIFY2(!widget->accessibleName().isEmpty()
                             || !QAccessible::queryAccessibleInterface(widget)->text(QAccessible::Name).isEmpty(),
                         widget->metaObject()->className());
            }
            if (top != &app.window())
                top->close();
        }
    }
};

QTEST_MAIN(TestDashboard)
#include "tst_dashboard.moc"
