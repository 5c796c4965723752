#include "tests/ui/window_driver.h"

#include <QTabBar>
#include <QTreeWidget>

using namespace cachescope;
using namespace cachescope::test;

namespace {

constexpr const char* exercise = "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1";

QStringList tabsOf(const WindowDriver& app)
{
    const auto& bar = app.get<QTabBar>("Views");
    QStringList tabs;
    for (int tab = 0; tab < bar.count(); ++tab) {
        if (bar.isTabVisible(tab) && bar.rect().contains(bar.tabRect(tab).center()))
            tabs.append(bar.tabText(tab));
    }
    return tabs;
}

} // namespace

class TestFirstLook : public QObject
{
    Q_OBJECT

private slots:
    void anExerciseGetsLinearAxesAndSteps()
    {
        WindowDriver app;
        app.open(exercise);
        QCOMPARE(app.chart("Miss-rate curves").plot.x.scale, Axis::Scale::Linear);
        // Four points a bar, for the distances 1 and 2, which hit in three frames.
        const QList<QPointF> hits = app.chart("Reuse histogram").plot.series.at(1).points;
        QVERIFY(hits.size() == 8 && qAbs(hits[0].x() + hits[3].x() - 2) < 1e-9);
        QTRY_COMPARE(tabsOf(app), (QStringList{"Overview", "Over time", "Hot spots", "Steps"}));

        app.press(QKeySequence("Ctrl+7"));
        app.pick("Policy to step through", "FIFO");
        QTRY_VERIFY(app.text("This step").endsWith("15 misses so far."));
        for (const Qt::Key key : {Qt::Key_Home, Qt::Key_Left, Qt::Key_Right, Qt::Key_Right, Qt::Key_Right})
            QTest::keyClick(&app.get("Steps"), key);
        VERIFY_CONTAINS(app.text("This step"), "Step 4 of 20: key 2 misses, and evicts 7.");
        // The table grows to the width of the window.
        QWidget* sheet = app.get<QAbstractScrollArea>("Steps").viewport();
        QTest::mouseClick(sheet, Qt::LeftButton, {}, {sheet->width() - 15, 40});
        VERIFY_CONTAINS(app.text("This step"), "Step 20 of 20");

        const QString table = app.scratch().filePath("steps.csv");
        const QString picture = app.scratch().filePath("steps.png");
        app.window().exporter().deliver({&exhibitNamed("steps"), ExportFormat::Csv}, table);
        app.window().exporter().deliver({&exhibitNamed("steps"), ExportFormat::Png}, picture);
        QTRY_VERIFY(QFile::exists(picture));
        VERIFY_CONTAINS(contentOf(table), "\n6,3,miss,0,inf,5,2,3,1\n");
        QVERIFY(pixelsOfColor(QImage(picture), blend(Qt::white, Theme::light().miss, 0.4)) > 15 * 500);

        app.open(keyList(mixedKeys(1, 3000, 200)), "longer");
        QTRY_COMPARE(tabsOf(app), (QStringList{"Overview", "Over time", "Hot spots"}));
        QCOMPARE(app.chart("Miss-rate curves").plot.x.scale, Axis::Scale::Log);
        app.window().document().select(RecordRange{100, 130});
        QTRY_VERIFY(tabsOf(app).contains("Steps"));
    }

    void theWholeRangeIsOneClickAwayAndAChoiceOfScaleHolds()
    {
        WindowDriver app;
        app.open(keyList(mixedKeys(1, 90'000, 9000)));
        QVERIFY(app.chart("Miss-rate curves").plot.x.range.low > 4);
        app.click("From the smallest cache, and from a miss rate of 0");
        QCOMPARE(app.chart("Miss-rate curves").plot.x.range.low, 1.0);
        app.click("Logarithmic miss rate");
        app.restart();
        app.open(exercise);
        QCOMPARE(app.chart("Miss-rate curves").plot.y.scale, Axis::Scale::Log);
    }

    void sizedObjectsOpenInBytesUnlessObjectsWereChosen()
    {
        WindowDriver app;
        const auto axisOf = [&](const char* trace, const char* name) {
            app.open(trace, name);
            return app.chart("Miss-rate curves").plot.x.title;
        };
        QCOMPARE(axisOf("key,size\na,9\nb,9\n", "alike"), "Capacity (objects)");
        QCOMPARE(axisOf("key,size\na,9\nb,700\n", "mixed"), "Capacity (bytes)");
        app.pick("Capacity unit", "objects");
        app.restart();
        QCOMPARE(axisOf("key,size\na,9\nb,700\n", "again"), "Capacity (objects)");
    }

    void barsShowMissesAndAPolicyComesForward()
    {
        WindowDriver app;
        app.open(exercise);
        QCOMPARE(app.cell("Gains", "Unlimited memory", "Change"), "−50%");
        const auto widest = [&] {
            return std::ranges::max(app.chart("Miss-rate curves").plot.series, {}, &Series::width);
        };
        const QColor fifo = PolicyPens(Theme::current(), {}).color(policyNamed("fifo"));
        QVERIFY(widest().color != fifo);

        auto& table = app.get<QTableView>("Policies");
        const QPoint row = table.visualRect(app.index("Policies", "FIFO", "Hit at A")).center();
        QMouseEvent over(QEvent::MouseMove, row, table.viewport()->mapToGlobal(row), Qt::NoButton, Qt::NoButton, {});
        QApplication::sendEvent(table.viewport(), &over);
        QVERIFY(widest().color == fifo && app.chart("Miss-rate curves").plot.series.back().color == fifo);
        QEvent away(QEvent::Leave);
        QApplication::sendEvent(table.viewport(), &away);
        QVERIFY(widest().color != fifo);

        QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, row);
        QCOMPARE(app.cell("Gains", "Unlimited memory", "Change"), "−60%");
        QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, row);
        QVERIFY(!app.window().document().chartOptions().chosenPolicy);
    }

    void tallRowsNeverPushTheSentenceOutOfSight()
    {
        WindowDriver app;
        app.window().resize(1280, 1000);
        app.open("key,size\n" + repeated("a,9\nb,700\nc,80\n", 9));
        app.window().document().editView([](View& view) { view.targetHitRate = 0.5; });
        QTRY_VERIFY(app.get("Advice").isVisible());
        const QWidget& sentence = app.get("Summary");
        QTRY_COMPARE(sentence.visibleRegion().boundingRect(), sentence.rect());
    }

    void hotSpotsOpenAsATreeWithItsFirstRowSelected()
    {
        WindowDriver app;
        app.open("url\n" + repeated("/img/a\n/img/b\n/img/c\n/css/a\n/css/b\n", 20));
        app.press(QKeySequence("Ctrl+3"));
        const auto& tree = app.get<QTreeWidget>("Hot groups");
        QTRY_VERIFY(tree.currentItem());
        QCOMPARE(tree.currentItem()->text(0) + ' ' + tree.currentItem()->text(5), "/img/… 60.0%");
        QCOMPARE(tree.currentItem()->childCount(), 3);
        QTRY_COMPARE(app.get<QTableView>("Used together").model()->rowCount(), 4);
    }
};

QTEST_MAIN(TestFirstLook)
#include "tst_first_look.moc"
