#include "ui/export/rendering.h"

#include "engine/core/errors.h"
#include "ui/common/text.h"
#include "ui/export/page_painter.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QPicture>
#include <QSvgGenerator>

namespace cachescope {
namespace {

using Sheet = Exhibit::Sheet;

constexpr const char* tooLarge = "there is not enough memory for a picture of that size";

/// A4 at 96 dots an inch.
constexpr QSizeF reportPage(794, 1123);

/// The page in the units that it is laid out in. A larger image shows the same page more sharply.
QSizeF pageOf(const Exhibit& exhibit, QSize size)
{
    if (exhibit.sheet == Sheet::A4)
        return reportPage;
    const QSizeF least = exhibit.sheet == Sheet::Figure ? QSizeF(880, 440) : QSizeF(1280, 720);
    return QSizeF(size) / std::min(size.width() / least.width(), size.height() / least.height());
}

/// A page as a list of painter calls, which any thread can play.
struct PaintedPage
{
    QPicture picture;
    QSizeF page;
    /// In pixels.
    QSize size;
    QString title;
};

PaintedPage record(const ExportChoice& choice, const Scene& scene, const ChartOptions& options)
{
    const Exhibit& exhibit = *choice.exhibit;
    PaintedPage painted{QPicture(), pageOf(exhibit, choice.size),
                        exhibit.sheet == Sheet::A4 ? (reportPage * 2).toSize() : choice.size,
                        toQt(exhibit.title) + ": " + toQt(scene.title())};
    QPainter painter(&painted.picture);
    const ChartContext context{scene, options, Theme::light()};
    PagePainter pages(painter, context, painted.page);
    if (exhibit.page)
        exhibit.page(pages);
    else
        pages.paintFigure(exhibit);
    painter.end();
    return painted;
}

void play(const PaintedPage& painted, QPaintDevice& device, double width)
{
    QPainter painter(&device);
    const QPicture& picture = painted.picture;
    const double scale = width / painted.page.width();
    // A picture scales itself from the screen's resolution to the device's.
    painter.scale(scale * picture.logicalDpiX() / device.logicalDpiX(),
                  scale * picture.logicalDpiY() / device.logicalDpiY());
    painter.drawPicture(0, 0, picture);
}

QImage imageOf(const PaintedPage& painted)
{
    // With an alpha channel Qt smooths text in grey, not in colours that suit only one screen.
    QImage image(painted.size, QImage::Format_ARGB32_Premultiplied);
    if (image.isNull())
        throw ResourceError(tooLarge);
    image.fill(Qt::white);
    play(painted, image, image.width());
    // The image is opaque throughout, so no copy is needed.
    image.reinterpretAsFormat(QImage::Format_RGB32);
    return image;
}

QByteArray pngOf(const QImage& image)
{
    QBuffer buffer;
    if (!image.save(&buffer, "PNG"))
        throw ResourceError(tooLarge);
    return buffer.data();
}

QByteArray vectorFile(const PaintedPage& painted, ExportFormat format)
{
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (format == ExportFormat::Svg) {
        QSvgGenerator svg;
        svg.setOutputDevice(&buffer);
        svg.setResolution(96);
        svg.setSize(painted.size);
        svg.setViewBox(QRectF(QPointF(), painted.page));
        // Before Qt 6.5 the title is written unescaped.
        svg.setTitle(QT_VERSION < QT_VERSION_CHECK(6, 5, 0) ? painted.title.toHtmlEscaped() : painted.title);
        svg.setDescription("Made with CacheScope");
        play(painted, svg, painted.page.width());
    } else {
        QPdfWriter pdf(&buffer);
        pdf.setResolution(96);
        pdf.setPageSize(QPageSize(painted.page * 0.75, QPageSize::Point));
        pdf.setPageMargins({});
        pdf.setTitle(painted.title);
        pdf.setCreator("CacheScope");
        play(painted, pdf, painted.page.width());
    }
    return buffer.data();
}

} // namespace

std::function<std::string()> prepareExport(const ExportChoice& choice, const Scene& scene, const ChartOptions& options)
{
    if (choice.format == ExportFormat::Callgrind)
        return [exhibit = choice.exhibit, scene] { return exhibit->callgrind(scene); };
    if (choice.format == ExportFormat::Csv)
        return [exhibit = choice.exhibit, scene, options] { return exhibit->csv(scene, options); };
    return [painted = record(choice, scene, options), format = choice.format] {
        return (format == ExportFormat::Png ? pngOf(imageOf(painted)) : vectorFile(painted, format)).toStdString();
    };
}

std::function<Clipping()> prepareCopy(const ExportChoice& choice, const Scene& scene, const ChartOptions& options)
{
    if (isText(choice.format))
        return [text = prepareExport(choice, scene, options)] { return Clipping{toQt(text()), {}, {}}; };
    return [painted = record(choice, scene, options)] {
        const QImage image = imageOf(painted);
        return Clipping{{}, image, pngOf(image)};
    };
}

} // namespace cachescope
