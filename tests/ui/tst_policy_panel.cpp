#include "engine/features/stores/store_rules.h"
#include "tests/ui/window_driver.h"
#include "ui/common/policy_pens.h"

#include <QTreeWidget>

#include <set>

using namespace cachescope;
using namespace cachescope::test;

namespace {

Keys keys()
{
    return mixedKeys(3, 3000, 120);
}

void openAt30(WindowDriver& app)
{
    app.open(keyList(keys()));
    app.type("Capacity A value", "30");
}

void tune(WindowDriver& app, const char* row)
{
    app.get<QTableView>("Policies").selectRow(app.index("Policies", row, "Policy").row());
    app.click("Tune…");
}

} // namespace

class TestPolicyPanel : public QObject
{
    Q_OBJECT

private slots:
    void theSearchGoesByWhenAPolicyWins()
    {
        WindowDriver app;
        openAt30(app);
        app.click("More policies…");
        app.type("Search policies", "behind another");
        QTest::keyClick(&app.get("Search policies"), Qt::Key_Return);
        QStringList listed;
        for (QTreeWidgetItemIterator item(&app.get<QTreeWidget>("All policies"), QTreeWidgetItemIterator::NotHidden);
             *item; ++item)
            listed.append((*item)->text(0));
        QCOMPARE(listed, (QStringList{"By frequency", "MQ"}));
        QTRY_COMPARE(app.cell("Policies", "MQ", "Hit at A"), naiveHitRate("mq", keys(), 30));
    }

    void aRowIsSweptAndDuplicated()
    {
        WindowDriver app;
        openAt30(app);
        tune(app, "S3-FIFO");
        QTRY_VERIFY(!app.chart("Parameter sweep").landmarks.empty());
        auto& chart = app.get<ChartView>("Parameter sweep");
        const QPointF point = chart.spec().landmarks.at(chart.spec().plot.x.names.indexOf("0.5")).at;
        QCOMPARE(qRound(point.y() * 3000), naive::misses("s3fifo:small=0.5", keys(), 30));
        QTest::mouseClick(&chart, Qt::LeftButton, {}, chart.chart().pixelOf(point).toPoint());
        QTRY_VERIFY(app.text("Tuned policy").startsWith("s3fifo:small=0.5 "));

        app.type("small", "7");
        VERIFY_CONTAINS(app.text("Tuned policy"), "from 0.01 to 0.9");
        app.type("small", "0.3");
        app.click("Add as a New Row");
        QTRY_COMPARE(app.cell("Policies", "S3-FIFO:small=0.3", "Hit at A"),
                     naiveHitRate("s3fifo:small=0.3", keys(), 30));
        QCOMPARE(app.cell("Policies", "S3-FIFO", "Hit at A"), naiveHitRate("s3fifo", keys(), 30));
        QVERIFY(!app.window().document().view().sweep);
    }

    void admissionBringsWhatIsWritten()
    {
        WindowDriver app;
        app.open("key,size\na,100\nb,1000\na,100\nc,10\n");
        app.type("Capacity A value", "4KiB");
        tune(app, "FIFO");
        app.pick("admit", "second-use");
        app.click("Change This Row");
        QTRY_COMPARE(app.cell("Advice", "FIFO:admit=second-use", "Written at A"), "100 B");
        QCOMPARE(app.cell("Advice", "LRU", "Written at A"), "1.08 KiB");
        QVERIFY(!app.window().document().view().shows(policyNamed("fifo")));
    }

    void oneClickRanksAllAndPlotsTheBest()
    {
        WindowDriver app;
        openAt30(app);
        app.click("Rank all at A");
        QTRY_COMPARE(app.text("Ranking's title"), "All 29 policies at 30 keys");
        const QAbstractItemModel& model = *app.get<QTableView>("Ranking").model();
        QCOMPARE(model.index(2, 0).data(), "1");
        std::uint64_t fewest = UINT64_MAX;
        for (const Policy& policy : policiesNamed("all", {.playback = storePlayback()}))
            fewest = std::min(fewest, naive::misses(policy.name() == "gdsf" ? "lfuda" : policy.name(), keys(), 30));
        QCOMPARE(model.index(2, 3).data().toString().remove(',').toULongLong(), fewest);
        for (const int row : {2, 3, 4})
            QTRY_COMPARE(model.index(row, 1).data(Qt::CheckStateRole), Qt::Checked);
        QVERIFY(app.window().document().view().policies.size() <= 9);
    }

    void linesCanBeToldApart()
    {
        const std::vector<Policy> shown =
            policiesNamed("belady,lru,lfuda,fifo,arc,s3fifo,s3fifo:small=0.05,s3fifo:small=0.2,sieve,clock,"
                          "lfu,2q,lirs,wtinylfu,gdsf,mru,random,slru,mq,car");
        for (const Theme& theme : {Theme::light(), Theme::dark()}) {
            const PolicyPens pens(theme, shown);
            for (const Policy& one : shown) {
                for (const Policy& other : shown) {
                    const QColor a = pens.color(one);
                    const QColor b = pens.color(other);
                    const double apart = std::hypot(a.red() - b.red(), a.green() - b.green(), a.blue() - b.blue());
                    QVERIFY2(one == other || apart > 55 || pens.isBroken(one) != pens.isBroken(other),
                             (one.name() + " and " + other.name()).c_str());
                }
            }
        }
    }

    /// Last, since a plugin stays.
    void aPluginIsLoadedFromTheMenu()
    {
        WindowDriver app;
        openAt30(app);
        app.window().opener().chooseAndLoadPlugin();
        app.chooseFile(PROGRAM_DIR "/future_version.so");
        QTRY_VERIFY(app.text("Message").contains("version 2"));
        app.window().opener().chooseAndLoadPlugin();
        app.chooseFile(PROGRAM_DIR "/my_clock.so");
        QTRY_COMPARE(app.cell("Policies", "my-clock", "Hit at A"), naiveHitRate("clock", keys(), 30));
    }
};

QTEST_MAIN(TestPolicyPanel)
#include "tst_policy_panel.moc"
