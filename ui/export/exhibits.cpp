#include "ui/export/exhibits.h"

#include "engine/core/text.h"
#include "engine/report/saved_limits.h"
#include "ui/export/page_painter.h"
#include "ui/text.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>

namespace cachescope {
namespace {

using Kind = Exhibit::Kind;

constexpr auto exhibits = std::to_array<Exhibit>({
    {"dashboard", "Dashboard", Kind::Dashboard},
    {"miss-rate-curve", "Miss-rate curves", Kind::Chart, ChartId::Curves},
    {"reuse-histogram", "Reuse histogram", Kind::Chart, ChartId::Histogram},
    {"working-set", "Working set over time", Kind::Chart, ChartId::WorkingSet},
    {"hit-rate-over-time", "Hit rate over time", Kind::Chart, ChartId::HitRate},
    {"heat-map", "Reuse distance over time", Kind::Chart, ChartId::HeatMap},
    {"report", "One-page report", Kind::Report},
    {"policies", "Policy table", Kind::Policies},
    {"hot-spots", "Hot spots", Kind::HotSpots},
    {"used-together", "Keys used together", Kind::Companions},
});

/// A4 at 96 dots an inch.
constexpr QSizeF reportPage(794, 1123);

/// The page in the units that it is laid out in. A larger image shows the same page more sharply.
QSizeF pageOf(const Exhibit& exhibit, QSize size)
{
    if (exhibit.kind == Kind::Report)
        return reportPage;
    const QSizeF least = exhibit.kind == Kind::Dashboard ? QSizeF(1280, 720) : QSizeF(880, 440);
    return QSizeF(size) / std::min(size.width() / least.width(), size.height() / least.height());
}

void paint(QPaintDevice& device, double width, const Exhibit& exhibit, const ChartContext& context, QSizeF page)
{
    QPainter painter(&device);
    painter.scale(width / page.width(), width / page.width());
    PagePainter pages(painter, context, page);
    if (exhibit.kind == Kind::Dashboard)
        pages.paintDashboard();
    else if (exhibit.kind == Kind::Report)
        pages.paintReport();
    else
        pages.paintFigure(exhibit.chart);
}

std::string vectorFile(const ExportChoice& choice, const ChartContext& context)
{
    const QSizeF page = pageOf(*choice.exhibit, choice.size);
    const QString title = toQt(choice.exhibit->title) + ": " + toQt(context.scene.title());
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (choice.format == ExportFormat::Svg) {
        QSvgGenerator svg;
        svg.setOutputDevice(&buffer);
        svg.setResolution(96);
        svg.setSize(choice.size);
        svg.setViewBox(QRectF(QPointF(), page));
        // Before Qt 6.5 the title is written as it is.
        svg.setTitle(QT_VERSION < QT_VERSION_CHECK(6, 5, 0) ? title.toHtmlEscaped() : title);
        svg.setDescription("Made with CacheScope");
        paint(svg, page.width(), *choice.exhibit, context, page);
    } else {
        QPdfWriter pdf(&buffer);
        pdf.setResolution(96);
        pdf.setPageSize(QPageSize(page * 0.75, QPageSize::Point));
        pdf.setPageMargins({});
        pdf.setTitle(title);
        pdf.setCreator("CacheScope");
        paint(pdf, page.width(), *choice.exhibit, context, page);
    }
    return buffer.data().toStdString();
}

std::string csvFile(const Exhibit& exhibit, const Scene& scene, const ChartOptions& options)
{
    if (exhibit.kind == Kind::Policies)
        return csv::policies(scene);
    if (exhibit.kind != Kind::Chart)
        return exhibit.kind == Kind::HotSpots ? csv::hotSpots(scene) : csv::companions(scene);
    const Zoom zoom = options.*ChartOptions::zoomOf(exhibit.chart);
    switch (exhibit.chart) {
    case ChartId::Histogram:
        return csv::histogram(scene, options.measure(), !options.logDistance, zoom);
    case ChartId::Curves:
        return csv::missRateCurves(scene, zoom);
    case ChartId::WorkingSet:
        return csv::workingSet(scene, zoom);
    case ChartId::HitRate:
        return csv::hitRateOverTime(scene, zoom);
    case ChartId::HeatMap:
        break;
    }
    return csv::heatMap(scene, zoom);
}

bool hasTimelines(const Scene& scene, const Results& results)
{
    const std::vector<const Policy*> policies = scene.policies();
    return std::all_of(policies.begin(), policies.end(), [&](const Policy* policy) {
        const auto found = results.hitTimelines.find(policy);
        return found != results.hitTimelines.end() && found->second->capacity == scene.focus().capacities[0];
    });
}

/// A part of the policies is enough; whatSavedLacks() tells of the rest.
bool isInSaved(const Exhibit& exhibit, const Scene& scene, const Subject& saved)
{
    const Focus& focus = saved.focus();
    const auto& workingSet = saved.results().workingSet;
    if (exhibit.chart == ChartId::WorkingSet)
        return workingSet && workingSet->unit == focus.unit;
    if (exhibit.chart == ChartId::Histogram)
        return focus.findings && focus.findings->curves(focus.unit).distances.floor();
    const std::vector<const Policy*> policies = scene.policies();
    return policies.empty()
           || std::any_of(policies.begin(), policies.end(), [&](const Policy* one) { return hasCurve(focus, *one); });
}

} // namespace

QString suffixOf(ExportFormat format)
{
    return std::to_array({"png", "svg", "pdf", "csv"}).at(static_cast<std::size_t>(format));
}

bool Exhibit::supports(ExportFormat format) const
{
    if (kind == Kind::Report)
        return format == ExportFormat::Pdf;
    return kind == Kind::Chart || (kind == Kind::Dashboard) == (format != ExportFormat::Csv);
}

void Exhibit::addNeeds(View& view) const
{
    view.wantsHitTimelines = view.wantsHitTimelines || chart == ChartId::HitRate;
    view.wantsHeatMap = view.wantsHeatMap || chart == ChartId::HeatMap;
    view.wantsHotSpots = view.wantsHotSpots || kind == Kind::HotSpots || kind == Kind::Companions;
}

bool Exhibit::isAvailable(const Scene& scene) const
{
    const Results& results = scene.first.results();
    if (kind == Kind::HotSpots)
        return results.hotSpots && results.hotSpots->capacity == scene.focus().capacities[0];
    if (kind == Kind::Companions)
        return results.companions && results.companions->key == scene.view.companionsOf;
    if (chart == ChartId::HeatMap)
        return results.heatMap != nullptr;
    const std::vector<const Subject*> subjects = scene.subjects();
    return std::all_of(subjects.begin(), subjects.end(), [&](const Subject* subject) {
        if (chart == ChartId::HitRate)
            return hasTimelines(scene, subject->results());
        const auto& workingSet = subject->results().workingSet;
        if (subject->results().isSaved())
            return isInSaved(*this, scene, *subject);
        return subject->findings() && subject->findings()->curves(scene.focus().unit).distances.floor() && workingSet
               && workingSet->unit == scene.focus().unit;
    });
}

std::span<const Exhibit> allExhibits()
{
    return exhibits;
}

const Exhibit& exhibitNamed(std::string_view name)
{
    std::vector<std::string> names;
    for (const Exhibit& exhibit : exhibits) {
        if (exhibit.name == name)
            return exhibit;
        names.emplace_back(exhibit.name);
    }
    throw UsageError("unknown view '" + printable(name) + "'; choose from " + joined(names, ", "));
}

QImage renderImage(const Exhibit& exhibit, const Scene& scene, const ChartOptions& options, QSize size)
{
    if (exhibit.kind == Kind::Report)
        size = (reportPage * 2).toSize();
    // With an alpha channel Qt smooths text in grey, not in colours that suit only one screen.
    QImage image(size, QImage::Format_ARGB32_Premultiplied);
    if (image.isNull())
        throw std::bad_alloc();
    image.fill(Qt::white);
    paint(image, size.width(), exhibit, {scene, options, Theme::light()}, pageOf(exhibit, size));
    return image;
}

std::function<std::string()> prepareExport(const ExportChoice& choice, const Scene& scene, const ChartOptions& options)
{
    if (choice.format == ExportFormat::Csv)
        return [exhibit = choice.exhibit, scene, options] { return csvFile(*exhibit, scene, options); };
    if (choice.format != ExportFormat::Png)
        return [bytes = vectorFile(choice, {scene, options, Theme::light()})] { return bytes; };
    return [image = renderImage(*choice.exhibit, scene, options, choice.size)] {
        QBuffer buffer;
        if (!image.convertToFormat(QImage::Format_RGB32).save(&buffer, "PNG"))
            throw std::bad_alloc();
        return buffer.data().toStdString();
    };
}

} // namespace cachescope
