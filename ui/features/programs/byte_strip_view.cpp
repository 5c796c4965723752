#include "ui/features/programs/byte_strip_view.h"

#include "engine/core/humanize.h"
#include "ui/common/text.h"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

namespace cachescope {
namespace {

/// In lines of text, for the bar alone.
constexpr double stripBarHeight = 1.9;

QString wordsFor(ByteStrip::Use use)
{
    return std::array{"Not used", "Padding", "Used", "This thread", "Another thread"}[static_cast<std::size_t>(use)];
}

QBrush brushFor(ByteStrip::Use use, const Theme& theme)
{
    return std::array{QBrush(blend(theme.surface, theme.firstUse, 0.4)), QBrush(theme.firstUse, Qt::BDiagPattern),
                      QBrush(theme.hit), QBrush(theme.hit), QBrush(theme.miss)}[static_cast<std::size_t>(use)];
}

/// "speed: bytes 48 to 55, used"
QString descriptionOf(const ByteStrip::Part& part, std::uint64_t start)
{
    const std::uint64_t last = start + part.size.count() - 1;
    return (part.field.empty() ? "" : toQt(part.field) + ": ")
           + (last == start ? QString("byte %1, ").arg(start) : QString("bytes %1 to %2, ").arg(start).arg(last))
           + wordsFor(part.use).toLower();
}

/// Calls `visit(part, offset, box)` for each part of a strip that fills `bar`.
template <typename Visit>
void forEachPart(const ByteStrip& strip, const QRectF& bar, const Visit& visit)
{
    const double scale = bar.width() / static_cast<double>(strip.size().count());
    std::uint64_t offset = 0;
    for (const ByteStrip::Part& part : strip.parts) {
        visit(part, offset,
              QRectF(bar.left() + scale * static_cast<double>(offset), bar.top(),
                     scale * static_cast<double>(part.size.count()), bar.height()));
        offset += part.size.count();
    }
}

void paintParts(QPainter& painter, const QRectF& bar, const ByteStrip& strip, const Theme& theme)
{
    const QFontMetricsF metrics(painter.font());
    forEachPart(strip, bar, [&](const ByteStrip::Part& part, std::uint64_t, const QRectF& box) {
        const QBrush brush = brushFor(part.use, theme);
        // A single used byte of a large structure must still be seen.
        painter.fillRect(
            QRectF(box.topLeft(), QSizeF(std::max(box.width() - 1, std::min(box.width(), 1.0)), box.height())), brush);
        if (part.use >= ByteStrip::Use::Used && box.width() < 3)
            painter.fillRect(QRectF(box.right() - 3, box.top(), 3, box.height()), brush);
        const QString name = metrics.elidedText(toQt(part.field), Qt::ElideRight, box.width() - 3);
        painter.setPen(qGray(brush.color().rgb()) < 130 ? Qt::white : Qt::black);
        if (name == toQt(part.field) || name.size() > 2)
            painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, name);
    });
}

void paintOffsets(QPainter& painter, const QRectF& row, const ByteStrip& strip)
{
    const QFontMetricsF metrics(painter.font());
    const QString size = toQt(groupedDigits(strip.size().count()));
    painter.drawText(row, Qt::AlignRight, size);
    double free = row.left();
    forEachPart(strip, row, [&](const ByteStrip::Part&, std::uint64_t offset, const QRectF& box) {
        const QString text = toQt(groupedDigits(offset));
        const double end = box.left() + metrics.horizontalAdvance(text) + 5;
        if (box.left() < free || end > row.right() - metrics.horizontalAdvance(size))
            return;
        painter.drawText(box, Qt::AlignLeft | Qt::TextDontClip, text);
        free = end;
    });
}

void paintUses(QPainter& painter, QRectF row, const ByteStrip& strip, const Theme& theme)
{
    using enum ByteStrip::Use;
    for (const ByteStrip::Use use : {Used, OwnThread, OtherThread, Unused, Padding}) {
        if (strip.countOf(use) == Bytes())
            continue;
        const QString text = wordsFor(use) + ", " + toQt(shortBytes(strip.countOf(use)));
        painter.fillRect(QRectF(row.left(), row.center().y() - 5, 10, 10), brushFor(use, theme));
        painter.drawText(row.adjusted(14, 0, 0, 0), Qt::AlignVCenter | Qt::TextDontClip, text);
        row.setLeft(row.left() + QFontMetricsF(painter.font()).horizontalAdvance(text) + 26);
    }
}

} // namespace

double byteStripHeight(const QFont& font)
{
    return (3 + stripBarHeight) * QFontMetricsF(font).height() + 4;
}

void paintByteStrip(QPainter& painter, const QRectF& box, const ByteStrip& strip, const Theme& theme)
{
    const QFontMetricsF metrics(painter.font());
    QRectF row(box.topLeft(), QSizeF(box.width(), metrics.height()));
    const QRectF bar(row.bottomLeft() + QPointF(0, 2), QSizeF(box.width(), stripBarHeight * metrics.height()));
    paintParts(painter, bar, strip, theme);
    painter.setPen(theme.mutedText);
    painter.drawText(row,
                     metrics.elidedText("The bytes of " + toQt(strip.title).remove('`'), Qt::ElideRight, row.width()));
    row.moveTop(bar.bottom());
    paintOffsets(painter, row, strip);
    paintUses(painter, row.translated(0, row.height() + 2), strip, theme);
}

ByteStripView::ByteStripView()
{
    setAccessibleName("Bytes");
    setFixedHeight(qCeil(byteStripHeight(font())));
}

void ByteStripView::display(ByteStrip strip)
{
    m_strip = std::move(strip);
    QStringList parts;
    forEachPart(m_strip, rect(), [&](const ByteStrip::Part& part, std::uint64_t offset, const QRectF&) {
        parts.append(descriptionOf(part, offset));
    });
    setAccessibleDescription(parts.join("; "));
    setVisible(!m_strip.parts.empty());
    update();
}

void ByteStripView::paintEvent(QPaintEvent*)
{
    QPainter painter(this);
    paintByteStrip(painter, rect(), m_strip, Theme::current());
}

bool ByteStripView::event(QEvent* event)
{
    const auto* help = dynamic_cast<QHelpEvent*>(event);
    if (!help || event->type() != QEvent::ToolTip)
        return QWidget::event(event);
    forEachPart(m_strip, rect(), [&](const ByteStrip::Part& part, std::uint64_t offset, const QRectF& box) {
        if (box.contains(help->pos()))
            QToolTip::showText(help->globalPos(), plainToolTip(descriptionOf(part, offset)), this, box.toRect());
    });
    return true;
}

} // namespace cachescope
