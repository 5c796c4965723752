#include "ui/export/rendering.h"

#include "ui/export/page_painter.h"
#include "ui/text.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>

namespace cachescope {
namespace {

using Kind = Exhibit::Kind;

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

} // namespace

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
