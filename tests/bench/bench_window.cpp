// bench_window TRACE, or bench_window --record COMMAND: works the real window and prints its latencies, in
// milliseconds, as JSON. bench_window --read TRACE times the reading alone, with the table's estimates and without.

#include "engine/features/policy_panel/policy_table.h"
#include "engine/features/programs/processor/presets.h"
#include "engine/features/programs/processor_findings.h"
#include "tests/support/views.h"
#include "tests/ui/window_driver.h"

#include <QElapsedTimer>
#include <QSlider>

#include <fmt/format.h>

using namespace cachescope;
using namespace cachescope::test;

namespace {

double millisecondsOf(const QElapsedTimer& timer)
{
    return static_cast<double>(timer.nsecsElapsed()) / 1e6;
}

/// Runs the event loop until `isDone`, and once more so that the result is painted.
double timeUntil(const std::function<void()>& start, const std::function<bool()>& isDone)
{
    QElapsedTimer timer;
    timer.start();
    start();
    while (!isDone())
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    QCoreApplication::processEvents();
    return millisecondsOf(timer);
}

/// The longest gap between ticks of a 1 ms timer.
class StallWatch
{
public:
    StallWatch()
    {
        m_since.start();
        m_ticker.setTimerType(Qt::PreciseTimer);
        QObject::connect(&m_ticker, &QTimer::timeout, [this] {
            m_longest = std::max(m_longest, millisecondsOf(m_since));
            m_since.start();
        });
        m_ticker.start(1);
    }

    double longest() const { return m_longest; }

private:
    QTimer m_ticker;
    QElapsedTimer m_since;
    double m_longest = 0;
};

bool isAllExact(const Scene& scene)
{
    const std::vector<PolicyRow> rows = policyRowsOf(scene);
    return std::all_of(rows.begin(), rows.end(), [](const PolicyRow& row) {
        return std::all_of(row.figures.begin(), row.figures.end(),
                           [](const auto& figure) { return figure && !figure->isEstimate; });
    });
}

bool hasEveryCurve(const Scene& scene)
{
    const ResolvedView& resolved = scene.resolved();
    return resolved.findings && resolved.findings->hasBytes
           && std::ranges::all_of(resolved.policies, [&](const Policy& policy) {
                  const MissCurve& curve = resolved.findings->curve(policy, resolved.unit);
                  return curve.hasLookup() || curve.isDrafted() || !scene.first().results().isBusy();
              });
}

/// The worst policy's mean error in points over the axis, against the finished curves.
double errorOfDrafts(const Scene& drafted, const Scene& exact, const Axis& axis)
{
    double worst = 0;
    for (const Policy& policy : exact.policies()) {
        double sum = 0;
        constexpr int places = 100;
        for (int place = 0; place < places; ++place) {
            const auto capacity = static_cast<std::uint64_t>(axis.valueAt((place + 0.5) / places));
            sum += std::abs(figureOf(drafted.first(), policy, capacity).value_or(Figure()).hitRate
                            - figureOf(exact.first(), policy, capacity).value_or(Figure()).hitRate);
        }
        worst = std::max(worst, 100 * sum / places);
    }
    return worst;
}

/// The longest time for which the table has a gap, or shows no new estimate, while a trace is read.
class TableWatch : public QObject
{
public:
    explicit TableWatch(const Document& document)
    {
        m_since.start();
        connect(&document, &Document::changed, this, [this, &document] {
            if (!document.scene() || !document.isLoading())
                return;
            m_longest = std::max(m_longest, millisecondsOf(m_since));
            const std::vector<PolicyRow> rows = policyRowsOf(*document.scene());
            const auto figure = rows.back().figures[0];
            if (figure
                && std::ranges::all_of(rows, [](const PolicyRow& row) { return row.figures[0] && row.figures[1]; })
                && std::exchange(m_misses, figure->misses) != figure->misses)
                m_since.start();
        });
    }

    double longest() const { return m_longest; }

private:
    QElapsedTimer m_since;
    Tally m_misses;
    double m_longest = 0;
};

/// The longest stall while the dashboard is saved in each picture format and copied, all at the largest size.
double exportStall(WindowDriver& app)
{
    Exporter& exporter = app.window().exporter();
    const StallWatch stalls;
    for (const auto& [format, name] : {std::pair{ExportFormat::Png, "a.png"},
                                       {ExportFormat::Svg, "a.svg"},
                                       {ExportFormat::Pdf, "a.pdf"},
                                       {ExportFormat::Png, ""}}) {
        const ExportChoice choice{&exhibitNamed("dashboard"), format, {largestExportSide, largestExportSide}};
        const QString path = *name ? app.scratch().filePath(name) : QString();
        bool isFinished = false;
        const QObject listener;
        QObject::connect(&exporter, &Exporter::finished, &listener, [&] { isFinished = true; });
        timeUntil([&] { exporter.deliver(choice, path); }, [&] { return isFinished; });
    }
    return stalls.longest();
}

std::uint64_t peakKibibytes()
{
    return QString(contentOf("/proc/self/status")).section("VmHWM:", 1).section("kB", 0, 0).toULongLong();
}

int timeReading(const char* path)
{
    std::array<std::vector<double>, 2> times;
    for (int round = 0; round < 9; ++round) {
        for (const RunMode mode : {RunMode::Batch, RunMode::Interactive}) {
            Session session(
                TraceSource::file(path), {}, overview(), [] {}, mode);
            times.at(mode == RunMode::Interactive ? 1 : 0)
                .push_back(1000 * session.waitUntilLoaded()->progress.elapsed.count());
        }
    }
    for (std::vector<double>& some : times)
        std::sort(some.begin(), some.end());
    fmt::print("{{\"without\": {}, \"with\": {}}}\n", times[0][4], times[1][4]);
    return 0;
}

/// Works the window on a recording: the Processor tab first, a change of processor, and then the Overview.
int timeRecording(WindowDriver& app, const std::function<void()>& start)
{
    const Document& document = app.window().document();
    const StallWatch stalls;
    QElapsedTimer timer;
    const auto timeWhen = [&](const std::function<bool(const Scene&)>& isThere) {
        timeUntil([] {}, [&] { return document.scene() ? isThere(*document.scene()) : !document.isLoading(); });
        return millisecondsOf(timer);
    };
    const auto hasFigures = [](const Scene& scene) { return ProcessorFindings::of(scene).has_value(); };
    const auto missRateOf = [&] {
        return provisionalAnswersIn(document.scene()->first()).misses->totals[Level::D1].all().missRate();
    };
    app.window().document().editView([](View& view) { chooseProcessor(view, presetNamed("zen5").processor); });
    timer.start();
    start();
    const double first = timeWhen(hasFigures);
    if (!document.scene())
        return 1;
    const double tables = timeWhen([](const Scene& scene) { return scene.covers(processorMissesTopic); });
    const double exactMissRate = missRateOf();
    const double whole = timeWhen([](const Scene& scene) { return scene.covers(processorTopic); });

    timer.start();
    app.press(QKeySequence("Ctrl+1"));
    const double sketched = timeWhen([](const Scene& scene) { return scene.first().findings() != nullptr; });
    const Scene sketch = *document.scene();
    const double lru = timeWhen([](const Scene& scene) { return scene.covers(histogramTopic); });
    double sketchError = 0;
    for (const std::uint64_t lines : {64, 512, 4096, 32768})
        sketchError =
            std::max(sketchError,
                     std::abs(figureOf(sketch.first(), lruPolicy(), lines).value_or(Figure()).hitRate
                              - figureOf(document.scene()->first(), lruPolicy(), lines).value_or(Figure()).hitRate));
    timeWhen(hasEveryCurve);

    // Only the last level differs, so the first level's exact miss rate is known.
    app.press(QKeySequence("Ctrl+4"));
    timer.start();
    app.window().document().editView([](View& view) {
        Processor smaller = processorOf(view);
        smaller.levels[Level::LL] = Geometry::parse("8MiB,16,64", Level::LL);
        chooseProcessor(view, smaller);
    });
    const double drafted = timeWhen(hasFigures);
    const TraceCounts counts = document.scene()->info().counts;
    fmt::print(
        R"({{"first": {}, "tables": {}, "whole": {}, "sketched": {}, "lru": {}, "sketch_error": {}, "drafted": {}, )"
        R"("draft_error": {}, "stall": {}, "peak_kib": {}, "references": {}}})"
        "\n",
        first, tables, whole, sketched, lru, 100 * sketchError, drafted, 100 * std::abs(missRateOf() - exactMissRate),
        stalls.longest(), peakKibibytes(), counts.records + counts.fetches);
    return 0;
}

} // namespace

int main(int argc, char** argv)
{
    if (argc == 3 && argv[1] == QString("--read"))
        return timeReading(argv[2]);
    const QApplication application(argc, argv);
    const bool records = argc == 3 && argv[1] == QString("--record");
    if (argc != 2 && !records)
        return 2;
    WindowDriver app(WindowDriver::Models::Unchecked);
    app.window().resize(1440, 900);
    QTest::qWait(300);
    if (records) {
        app.press(QKeySequence("Ctrl+R"));
        app.type("Command", argv[2]);
        return timeRecording(app, [&] { app.click("Record"); });
    }
    if (std::string_view(argv[1]).ends_with(recordingSuffix))
        return timeRecording(app, [&] { app.window().opener().openFile(argv[1]); });
    Document& document = app.window().document();
    const auto open = [&] { app.window().opener().openFile(argv[1]); };
    const QList<ChartView*> charts = app.window().findChildren<ChartView*>();
    const auto hasCharts = [&] {
        return (document.scene() != nullptr || !document.isLoading())
               && std::none_of(charts.begin(), charts.end(), std::mem_fn(&ChartView::isWaitingItsTurn));
    };
    const auto isLoaded = [&] { return !document.isLoading(); };
    const auto isExact = [&] { return isAllExact(*document.scene()); };
    const StallWatch stalls;

    const TableWatch table(document);
    const double firstChart = timeUntil(open, hasCharts);
    if (!document.scene())
        return 1;
    const double loading = firstChart + timeUntil([] {}, isLoaded);
    const double tableGap = table.longest();
    const double curves = timeUntil([] {}, [&] { return hasEveryCurve(*document.scene()); });
    const Scene drafted = *document.scene();
    const Axis axis = app.chart("Miss-rate curves").plot.x;
    timeUntil([] {}, isExact);

    // While the curves are still being computed on every core.
    auto& slider = app.get<QSlider>("Capacity A");
    std::vector<double> steps;
    slider.setSliderDown(true);
    for (int i = 0; i < 200; ++i) {
        steps.push_back(timeUntil([&] { slider.setValue(std::abs(i % (2 * slider.maximum()) - slider.maximum())); },
                                  [] { return true; }));
        QElapsedTimer pause;
        timeUntil([&] { pause.start(); }, [&] { return pause.elapsed() >= 15; });
    }
    std::sort(steps.begin(), steps.end());
    // This stop lies between the points of the curves' own grid, so every policy has to be simulated.
    slider.setValue(slider.maximum() * 5 / 6 / 8 * 8 - 2);
    const double exact = timeUntil([&] { slider.setSliderDown(false); }, isExact);
    const double refined = timeUntil([] {}, [&] { return !document.scene()->first().results().isBusy(); });
    const double draftError = errorOfDrafts(drafted, *document.scene(), axis);
    const std::uint64_t peak = peakKibibytes();
    const TraceCounts counts = document.scene()->info().counts;
    const double stallBeforeExport = stalls.longest();
    const double exporting = exportStall(app);

    const StallWatch laterStalls;
    document.close();
    timeUntil(open, [&] { return document.scene() && document.scene()->info().counts.accesses > counts.accesses / 3; });
    const double stop = timeUntil([&] { document.stopLoading(); }, isLoaded);

    fmt::print(
        R"({{"first_chart": {}, "loading": {}, "stall": {}, "slider_p95": {}, "exact": {}, "refined": {}, "stop": {}, )"
        R"("export_stall": {}, "peak_kib": {}, "accesses": {}, "keys": {}, "table_gap": {}, "every_curve": {}, "draft_error": {}}})"
        "\n",
        firstChart, loading, std::max(stallBeforeExport, laterStalls.longest()), steps[steps.size() * 95 / 100], exact,
        refined, stop, exporting, peak, counts.accesses, counts.distinct, tableGap, curves, draftError);
    return 0;
}
