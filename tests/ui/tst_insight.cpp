#include "engine/features/over_time/heat_map.h"
#include "tests/ui/window_driver.h"
#include "ui/common/text.h"

using namespace cachescope;
using namespace cachescope::test;

namespace {

const Keys& keys()
{
    static const Keys trace = mixedKeys(7, 2003, 120);
    return trace;
}

} // namespace

class TestInsight : public QObject
{
    Q_OBJECT

private slots:
    void selectionIsRecomputedColdOrWarm()
    {
        WindowDriver app;
        QVERIFY(QFile::remove(app.open(keyList(keys()))));
        app.type("Capacity A value", "25");
        app.dragAcross("Working set", 600, 1500);
        const RecordRange range = app.window().document().view().selection.value_or(Selection()).records;
        QVERIFY(range.first > 590 && range.first < 610 && range.last > 1490 && range.last < 1510);
        QCOMPARE(app.chart("Working set").plot.x.range, (Interval{0, 2003}));

        const Keys upToEnd(keys().data(), &keys()[range.last]);
        const Keys inside(&keys()[range.first - 1], &keys()[range.last]);
        QVERIFY(app.waitUntilIdle());
        QCOMPARE(app.cell("Policies", "ARC", "Hit at A"), naiveHitRate("arc", inside, 25));
        QCOMPARE(app.cell("Policies", "Belady", "Hit at A"), naiveHitRate("belady", inside, 25));
        app.click("Warm start");
        QVERIFY(app.waitUntilIdle());
        QCOMPARE(app.cell("Policies", "LRU", "Hit at A"), naiveHitRate("lru", upToEnd, 25, range.first - 1));
        app.press(Qt::Key_Escape);
        QTRY_COMPARE(app.cell("Policies", "ARC", "Hit at A"), naiveHitRate("arc", keys(), 25));

        app.press(QKeySequence("Ctrl+L"));
        app.type("First record", "10");
        app.type("Last record", "1,000");
        app.click("Select");
        QTRY_VERIFY(app.text("Selection").contains("records 10 to 1,000"));
        app.dragAcross("Working set", 1800, 1800);
        QCOMPARE(app.text("Selection"), "");
    }

    void comparesTwoTraces()
    {
        WindowDriver app;
        const Keys after = mixedKeys(8, 1501, 50);
        app.open(keyList(keys()), "before");
        app.type("Capacity A value", "25");
        const std::size_t lines = app.chart("Miss-rate curves").plot.series.size();
        app.press(QKeySequence("Ctrl+D"));
        app.chooseFile(app.scratch().write("after", keyList(after)));
        QTRY_COMPARE(app.cell("Policies", "FIFO", "A after"), naiveHitRate("fifo", after, 25));
        QCOMPARE(app.cell("Policies", "LRU", "A before"), naiveHitRate("lru", keys(), 25));
        const double ratio = static_cast<double>(naive::misses("lru", after, 25) * keys().size())
                             / static_cast<double>(naive::misses("lru", keys(), 25) * after.size());
        QCOMPARE(app.cell("Policies", "LRU", "Δ miss rate"), QString("−%1%").arg(100 - 100 * ratio, 0, 'f', 0));
        QCOMPARE(app.chart("Miss-rate curves").plot.series.size(), 2 * lines - 1);
        QCOMPARE(app.chart("Reuse histogram").plot.legend.back().label, "Before");
        QVERIFY(app.chart("Working set").plot.legend.at(1).label.startsWith("After"));

        app.window().opener().compareWithFile(app.scratch().write("blocks", " L 10,4\n"));
        QTRY_VERIFY(app.text("Message").contains("before counts keys without sizes and blocks counts 64 B blocks"));
        QCOMPARE(app.text("Headline"), "before → after");
    }

    void selectionPastTheEndOfATraceIsCleared()
    {
        WindowDriver app;
        Document& document = app.window().document();
        const Keys shorter = mixedKeys(8, 300, 50);
        app.open(keyList(keys()), "before");
        app.type("Capacity A value", "25");
        document.select(RecordRange{1500, 1900});
        app.window().opener().compareWithFile(app.scratch().write("after", keyList(shorter)));
        QTRY_COMPARE(app.text("Message"), "The selection was cleared, since it lies past the end of after.");
        QTRY_COMPARE(app.cell("Policies", "FIFO", "A after"), naiveHitRate("fifo", shorter, 25));

        // One that both traces reach is kept.
        document.closeComparison();
        QVERIFY(app.waitUntilIdle());
        document.select(RecordRange{101, 300});
        app.window().opener().compareWithFile(app.scratch().filePath("after"));
        QTRY_COMPARE(app.cell("Policies", "FIFO", "A after"),
                     naiveHitRate("fifo", Keys(shorter.begin() + 100, shorter.end()), 25));

        app.scratch().write("before", "1\n2\n1\n");
        document.reload();
        QTRY_COMPARE(app.text("Message"), "The selection was cleared, since it lies past the end of before.");
    }

    void comparedFileKeepsItsOwnOptions()
    {
        WindowDriver app;
        std::string trace;
        for (unsigned line = 0; line < 400; ++line)
            trace += QString(" L %1,4\n").arg(0x1000 + 64 * line, 0, 16).toStdString();
        ReadOptions options;
        options.limit = Records(100);
        options.sampleRate = 0.5;
        options.blockSize = Bytes(128);
        Document& document = app.window().document();
        document.open({TraceSource::file(app.scratch().write("before", trace).toStdString()), options});
        QVERIFY(app.waitUntilIdle());
        const QString after = app.scratch().write("after", trace);
        app.window().opener().compareWithFile(after);
        QVERIFY(app.waitUntilIdle());
        const TraceInfo compared = document.scene()->subjects().back().info();
        QCOMPARE(compared.counts.records, 400U);
        QCOMPARE(compared.counts.distinct, 200U);
        QVERIFY(!compared.sampling().isActive());
        VERIFY_CONTAINS(toQt(document.scene()->settings()), "before: at most 100 records");

        app.pick("Sampling rate", "10%");
        QVERIFY(app.waitUntilIdle());
        app.window().opener().openFile(after);
        QVERIFY(app.waitUntilIdle());
        QCOMPARE(app.text("Headline"), "400 accesses · 400 blocks (25 KiB)");
    }

    void hotSpotsAndWhatGoesWithThem()
    {
        WindowDriver app;
        app.open(keyList(keys()));
        app.type("Capacity A value", "25");
        app.press(QKeySequence("Ctrl+3"));
        app.click("List single keys, not groups");
        QVERIFY(app.waitUntilIdle());

        const std::vector<bool> missed = naive::outcomes("lru", keys(), {25});
        std::map<std::uint64_t, int> misses;
        std::map<std::uint64_t, std::set<std::size_t>> windows;
        for (std::size_t i = 0; i < keys().size(); ++i) {
            misses[keys()[i]] += missed[i] ? 1 : 0;
            windows[keys()[i]].insert(i / 16);
        }
        for (const auto& [key, count] : misses)
            QCOMPARE(app.cell("Hot spots", QString::number(key), "LRU misses"), QString::number(count));

        auto& table = app.get<QTableView>("Hot spots");
        const QModelIndex top = table.model()->index(0, 0);
        QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, table.visualRect(top).center());
        const QAbstractItemModel* together = app.get<QTableView>("Used together").model();
        QVERIFY(app.waitUntilIdle());
        QTRY_VERIFY(together->rowCount() > 5);
        const std::set<std::size_t>& own = windows[top.data().toULongLong()];
        double liftAbove = HUGE_VAL;
        for (int row = 0; row < together->rowCount(); ++row) {
            const std::set<std::size_t>& other = windows[together->index(row, 0).data().toULongLong()];
            const auto both = static_cast<double>(
                std::count_if(own.begin(), own.end(), [&](std::size_t window) { return other.contains(window); }));
            const auto valueIn = [&](int column) { return together->index(row, column).data(Qt::UserRole).toDouble(); };
            QCOMPARE(valueIn(1), both * 126 / static_cast<double>(own.size() * other.size()));
            QCOMPARE(valueIn(2), both / static_cast<double>(own.size()));
            QCOMPARE(valueIn(3), both / 126);
            QVERIFY(std::exchange(liftAbove, valueIn(1)) >= valueIn(1));
        }
    }

    void chartsOverTimeMatchTheDefinitions()
    {
        WindowDriver app;
        app.open(keyList(keys()));
        app.type("Capacity A value", "25");
        app.type("Working-set window in records", "40");
        QVERIFY(!app.window().document().scene()->first().results().answers.to(HeatMapOf()));
        app.press(QKeySequence("Ctrl+2"));
        QVERIFY(app.waitUntilIdle());

        const std::vector<bool> missed = naive::outcomes("arc", keys(), {25});
        const Readout rates = app.chart("Hit rate over time").readout({1020, 0});
        QCOMPARE(rates.heading, "Records 1,001 to 1,050");
        QCOMPARE(rates.rows.at(4).label, "ARC");
        QCOMPARE(rates.rows.at(4).value,
                 QString("%1.0%").arg(2 * std::count(missed.begin() + 1000, missed.begin() + 1050, false)));

        const Keys distances = naive::distances(keys());
        for (const std::uint64_t low : {1, 2, 16, 64}) {
            const auto inBin = std::count_if(&distances[1000], &distances[1050],
                                             [&](std::uint64_t d) { return d >= low && d < 2 * low; });
            QCOMPARE(app.chart("Heat map").readout({1020, static_cast<double>(low)}).rows.at(0).value,
                     QString("%1.00%").arg(2 * inBin));
        }

        std::vector<Keys> records;
        for (const std::uint64_t key : keys())
            records.push_back({key});
        const Keys sizes = naive::workingSets(records, 40);
        QCOMPARE(visibleValues(app.chart("Working set").plot).high,
                 static_cast<double>(*std::max_element(sizes.begin(), sizes.end())));

        app.dragAcross("Heat map", 500, 1000, Qt::ShiftModifier);
        QVERIFY(app.chart("Working set").plot.x.range.low > 480);
        QCOMPARE(app.chart("Working set").plot.x.range, app.chart("Hit rate over time").plot.x.range);
    }

    void timeAxisShowsTheClock()
    {
        WindowDriver app;
        std::string log = "time,key\n";
        for (int second = 0; second < 7200; second += 10)
            log += std::to_string(1'583'136'000 + second) + ",k\n";
        app.open(log);
        app.click("Label the time axis with clock time");
        const Tick tick = app.chart("Working set").plot.x.ticks(4).at(1);
        QCOMPARE(tick.label, "08:30");
        QCOMPARE(tick.value, 181.0);
    }
};

QTEST_MAIN(TestInsight)
#include "tst_insight.moc"
