#include "tests/support/programs.h"
#include "tests/ui/window_driver.h"
#include "ui/charts/plot_scene.h"
#include "ui/export/rendering.h"

#include <QClipboard>
#include <QGraphicsTextItem>
#include <QImageReader>
#include <QMimeData>
#include <QPainter>
#include <QSemaphore>
#include <QSignalSpy>
#include <QThreadPool>
#include <QtCharts/QAreaSeries>
#include <QtCharts/QCategoryAxis>
#include <QtCharts/QChart>
#include <QtCharts/QLegendMarker>
#include <QtCharts/QLineSeries>

using namespace cachescope;
using namespace cachescope::test;

namespace {

using Mark = LegendEntry::Mark;

/// Four octaves across and 0 to 100% up, with an area, a line and a landmark.
ChartSpec example()
{
    ChartSpec spec;
    Plot& plot = spec.plot;
    plot.x.title = "Capacity (bytes)";
    plot.x.scale = Axis::Scale::Log;
    plot.x.format = Axis::Format::Bytes;
    plot.x.cover({4096, 65536});
    plot.y.title = "Share of accesses";
    plot.y.format = Axis::Format::Share;
    plot.series = {{Qt::green, {{4096, 0.25}, {16384, 0.25}}, true},
                   {Qt::red, {{4096, 1}, {16384, 0.5}, {65536, 0.5}}}};
    plot.legend = {{"a<b> & c", Qt::red}, {"Knee", Qt::black, Mark::Diamond}};
    spec.landmarks = {{{16384, 0.5}, Mark::Diamond}};
    return spec;
}

QImage paint(PlotScene& scene, const ChartSpec& spec, QSize size = {600, 300})
{
    QImage image(size, QImage::Format_RGB32);
    image.fill(Qt::white);
    QPainter painter(&image);
    scene.paint(painter, spec, Theme::light(), image.rect());
    return image;
}

QChart& chartIn(const QGraphicsScene& scene)
{
    for (QGraphicsItem* item : scene.items()) {
        if (auto* chart = qobject_cast<QChart*>(item->toGraphicsObject()))
            return *chart;
    }
    qFatal("the scene has no QChart");
}

/// The texts that are shown, and about where their ink is.
QMultiMap<QString, QRectF> textsIn(const QGraphicsScene& scene)
{
    QMultiMap<QString, QRectF> texts;
    for (QGraphicsItem* item : scene.items()) {
        const auto* text = qgraphicsitem_cast<QGraphicsTextItem*>(item);
        const QString words = text && text->isVisible() ? text->toPlainText() : QString();
        const double blanks = chartTextWidth(" ") * static_cast<double>(words.size() - words.trimmed().size());
        if (!words.isEmpty())
            texts.insert(words.trimmed(), text->sceneBoundingRect().adjusted(1, 2.5, -1 - blanks, -2.5));
    }
    return texts;
}

/// The texts that are cut short, leave the chart or touch another.
QString spoiltTexts(const QGraphicsScene& scene, const QRectF& bounds)
{
    const QMultiMap<QString, QRectF> texts = textsIn(scene);
    QStringList spoilt;
    for (auto text = texts.begin(); text != texts.end(); ++text) {
        const auto touches = [&](const QRectF& other) { return other.intersects(*text); };
        if (text.key().contains("...") || text.key().contains("…") || !bounds.adjusted(0, 0, 1, 1).contains(*text)
            || std::count_if(texts.begin(), texts.end(), touches) > 1)
            spoilt.append(text.key());
    }
    return spoilt.join(", ");
}

bool isNear(QPointF a, QPointF b)
{
    return QLineF(a, b).length() <= 1.5;
}

/// Keeps every thread of the global pool busy. Painting a window meanwhile would wait for ever.
class BusyPool
{
public:
    BusyPool()
    {
        for (int i = 0; i < QThreadPool::globalInstance()->maxThreadCount(); ++i)
            QThreadPool::globalInstance()->start([this] { m_gate.acquire(); });
    }
    ~BusyPool()
    {
        m_gate.release(QThreadPool::globalInstance()->maxThreadCount());
        QThreadPool::globalInstance()->waitForDone();
    }

private:
    QSemaphore m_gate;
};

} // namespace

class TestCharts : public QObject
{
    Q_OBJECT

private slots:
    void qtChartsPutsEachPartWhereTheSpecSays()
    {
        PlotScene scene;
        const ChartSpec spec = example();
        const QImage image = paint(scene, spec);
        QChart& chart = chartIn(scene);
        const QRectF area = chart.mapRectToScene(chart.plotArea());
        QCOMPARE(area, ChartLayout(spec.plot, image.rect()).plotArea());
        const auto at = [&](double x, double y) {
            return QPointF(area.left() + x * area.width(), area.bottom() - y * area.height());
        };

        QCOMPARE(qobject_cast<QCategoryAxis*>(chart.axes(Qt::Horizontal).at(0))->count(), 5);
        const auto texts = textsIn(scene);
        QVERIFY(isNear({texts.value("8 KiB").center().x(), area.bottom()}, at(0.25, 0)));
        QVERIFY(isNear({area.left(), texts.value("80%").center().y()}, at(0, 0.8)));
        QVERIFY(texts.value("a<b> & c").isValid() && texts.value("a<b> & c").bottom() < area.top());
        QCOMPARE(chart.legend()->markers().at(0)->brush().color(), QColor(Qt::red));

        QList<QAbstractSeries::SeriesType> atTheKnee;
        for (QAbstractSeries* series : chart.series()) {
            const auto* xy = qobject_cast<QXYSeries*>(series);
            for (const QPointF point : xy ? xy->points() : QList<QPointF>()) {
                if (isNear(chart.mapToScene(chart.mapToPosition(point, series)), at(0.5, 0.5)))
                    atTheKnee.append(series->type());
            }
        }
        QCOMPARE(atTheKnee, (QList{QAbstractSeries::SeriesTypeLine, QAbstractSeries::SeriesTypeScatter}));
        QCOMPARE(image.pixelColor(at(0.3, 0.1).toPoint()), QColor(Qt::green));
        QVERIFY(pixelsOfColor(image.copy(QRectF(at(0.6, 0.52), at(0.9, 0.48)).toRect()), Qt::red) > 100);

        // Nothing but the chart paints any of it.
        chart.hide();
        QCOMPARE(pixelsOfColor(paint(scene, spec), Qt::white), 600 * 300);
    }

    void keptChartLooksLikeAFreshOne()
    {
        PlotScene kept;
        ChartSpec spec = example();
        paint(kept, spec);
        const QPointer<QChart> first = &chartIn(kept);
        const auto isAsFresh = [&] {
            QCoreApplication::processEvents();
            PlotScene fresh;
            return paint(kept, spec) == paint(fresh, spec);
        };
        spec.plot.series[0].points = {{8192, 0.7}, {32768, 0.1}};
        spec.plot.series[1].points.clear();
        spec.landmarks = {{{8192, 0}, Mark::Ring}};
        QVERIFY(isAsFresh());
        spec.plot.series[0].points.clear();
        QVERIFY(isAsFresh());
        QVERIFY(first);
        spec.plot.legend[0].label = "renamed";
        QVERIFY(isAsFresh());
        spec.plot.y.cover({0, 0.5});
        QVERIFY(isAsFresh());
    }

    void textsStayWholeAtEverySize()
    {
        ChartSpec spec = example();
        spec.plot.legend.push_back({"Diminishing returns", Qt::black, Mark::Ring});
        spec.plot.legend.push_back({"2Q", Qt::blue, Mark::Box});
        spec.plot.legend.push_back({"Before: a long name.txt", Qt::blue, Mark::DashedLine});
        for (int width = 240; width < 700; width += 23) {
            PlotScene scene;
            const QImage image = paint(scene, spec, {width, 170});
            QCOMPARE(spoiltTexts(scene, image.rect()), "");
            const auto texts = textsIn(scene);
            for (const char* text : {"Diminishing returns", "Before: a long name.txt", "Share of accesses", "64 KiB"})
                QVERIFY2(texts.contains(text), text);
        }
    }

    void repeatedTickLabelsAreAllShown()
    {
        ChartSpec spec = example();
        spec.plot.x.lastOrdinary = 32768;
        spec.plot.x.specialTick = Tick{65536, "8 KiB"};
        PlotScene scene;
        paint(scene, spec);
        QCOMPARE(textsIn(scene).count("8 KiB"), 2);
    }

    void specialTickIsNeverTheOneThatGivesWay()
    {
        ChartSpec spec = example();
        spec.plot.y.lastOrdinary = 0.9;
        for (int percent = 91; percent <= 100; ++percent) {
            spec.plot.y.specialTick = Tick{percent / 100.0, "first use"};
            PlotScene scene;
            const QImage image = paint(scene, spec, {600, 180});
            QVERIFY(textsIn(scene).contains("first use"));
            QVERIFY(!spoiltTexts(scene, image.rect()).contains('%'));
        }
    }

    void aFlatAndTinyMissRateHasNoNegativeAxis()
    {
        WindowDriver app;
        app.open(repeated("a\n", 5000));
        QCOMPARE(app.chart("Miss-rate curves").plot.y.range.low, 0.0);
    }

    void windowShowsEveryPolicyInQtsLegend()
    {
        WindowDriver app;
        app.window().document().editView([](View& view) { view.policies = policiesNamed("all"); });
        app.open(keyList(mixedKeys(2, 1801, 150)));
        for (const char* name : {"Miss-rate curves", "Reuse histogram", "Working set"}) {
            auto& view = app.get<ChartView>(name);
            view.grab();
            const QGraphicsScene& scene = *view.findChild<QGraphicsScene*>();
            QCOMPARE(spoiltTexts(scene, view.rect()), "");
            QStringList shown;
            for (const QLegendMarker* marker : chartIn(scene).legend()->markers()) {
                if (marker->isVisible())
                    shown.append(marker->label());
            }
            QStringList wanted;
            for (const LegendEntry& entry : view.spec().plot.legend)
                wanted.append(entry.label);
            QCOMPARE(shown, wanted);
        }
        QVERIFY(app.chart("Miss-rate curves").plot.legend.size() > 16);
    }

    void everyFormatShowsTheSamePage()
    {
        WindowDriver app;
        app.open(keyList(mixedKeys(2, 1801, 150)));
        const auto bytesOf = [&](ExportFormat format) {
            const auto make = prepareExport({&exhibitNamed("reuse-histogram"), format, {880, 440}},
                                            *app.window().document().scene(), {});
            std::string bytes;
            std::thread([&] { bytes = make(); }).join();
            return bytes;
        };
        // The bar of first uses is the rightmost, so it moves most if a page is scaled wrongly.
        const auto barIn = [](const QImage& image) {
            QRect bar;
            for (int y = 150; y < image.height(); ++y) {
                for (int x = 700; x < image.width() - 2; ++x) {
                    if (image.pixelColor(x, y) == Theme::light().firstUse
                        && image.pixelColor(x + 2, y) == Theme::light().firstUse)
                        bar |= QRect(x, y, 1, 1);
                }
            }
            return bar;
        };
        const QRect bar = barIn(QImage::fromData(QByteArray::fromStdString(bytesOf(ExportFormat::Png))));
        QVERIFY(bar.right() > 810 && bar.right() < 842);
        const QString pdf = app.scratch().write("page.pdf", bytesOf(ExportFormat::Pdf));
        QCOMPARE(run("pdftoppm", {"-r", "96", "-png", "-singlefile", pdf, pdf}).status, 0);
        QVERIFY(isNear(barIn(QImage(pdf + ".png")).center(), bar.center()));
        const std::string svg = bytesOf(ExportFormat::Svg);
        QImageReader reader(app.scratch().write("page.svg", svg));
        reader.setScaledSize({880, 440});
        QVERIFY(isNear(barIn(reader.read()).center(), bar.center()));
        for (const char* text : {">first use", ">Share of accesses<", ">LRU hits at A<"})
            VERIFY_CONTAINS(QString::fromStdString(svg), text);
    }

    void exportNeedsNoThreadThatPaintingNeedsAndOutlastsItsWindow()
    {
        const Scratch scratch;
        auto app = std::make_unique<WindowDriver>();
        app->open(keyList(mixedKeys(2, 1801, 150)));
        {
            const BusyPool busy;
            const QString path = scratch.filePath("a.svg");
            app->window().exporter().deliver({&exhibitNamed("dashboard"), ExportFormat::Svg}, path);
            for (const QDeadlineTimer limit(WindowDriver::patience); !QFile::exists(path) && !limit.hasExpired();)
                QThread::msleep(5);
            QVERIFY(QFile::exists(path));
        }
        app->window().exporter().deliver({&exhibitNamed("dashboard")}, scratch.filePath("b.png"));
        app.reset();
        QVERIFY(QFile::exists(scratch.filePath("b.png")));
    }

    void copyIsMadeInTheBackgroundAndTheLastOneWins()
    {
        WindowDriver app;
        app.open(keyList(mixedKeys(2, 1801, 150)));
        QApplication::clipboard()->setText("earlier");
        Exporter& exporter = app.window().exporter();
        const QSignalSpy finished(&exporter, &Exporter::finished);
        exporter.deliver({&exhibitNamed("dashboard"), ExportFormat::Png, {3000, 2000}}, {});
        exporter.deliver({&exhibitNamed("dashboard"), ExportFormat::Png, {300, 200}}, {});
        QCOMPARE(QApplication::clipboard()->text(), "earlier");
        QTRY_COMPARE_WITH_TIMEOUT(finished.size(), 2, WindowDriver::patience);
        QCOMPARE(QApplication::clipboard()->image().size(), QSize(300, 200));
        QCOMPARE(QImage::fromData(QApplication::clipboard()->mimeData()->data("image/png")).size(), QSize(300, 200));

        exporter.deliver({&exhibitNamed("policies"), ExportFormat::Csv}, {});
        QTRY_VERIFY(QApplication::clipboard()->text().startsWith("trace,policy,"));
    }
};

QTEST_MAIN(TestCharts)
#include "tst_charts.moc"
