#include "ui/charts/chart_painter.h"

#include "ui/charts/series_layer.h"

#include <QApplication>
#include <QPainter>

namespace cachescope {
namespace {

using Mark = LegendEntry::Mark;

constexpr double lineHeight = 17;
constexpr double legendMarkWidth = 22;
constexpr double legendGap = 13;
/// The same for every chart, so that stacked charts share one time axis.
constexpr double leftMargin = 78;
constexpr double rightMargin = 16;
constexpr double bottomMargin = 42;

double widthOf(const QString& text, bool bold = false)
{
    // Shaping the same few labels again would be much of each repaint.
    static QHash<std::pair<QString, bool>, double> widths;
    constexpr qsizetype mostKept = 2000;
    if (widths.size() > mostKept)
        widths.clear();
    double& width = widths[{text, bold}];
    if (width == 0)
        width = QFontMetricsF(chartFont(12, bold)).horizontalAdvance(text);
    return width;
}

QString fitted(const QString& text, double width)
{
    return widthOf(text) <= width ? text : QFontMetricsF(chartFont()).elidedText(text, Qt::ElideRight, width);
}

/// The middle of a pixel, for a crisp line.
double crisp(double coordinate)
{
    return std::floor(coordinate) + 0.5;
}

} // namespace

QFont chartFont(int pixelSize, bool bold)
{
    QFont font = QApplication::font();
    font.setPixelSize(pixelSize);
    font.setBold(bold);
    // Hinted widths do not scale, and exports are scaled.
    font.setHintingPreference(QFont::PreferVerticalHinting);
    return font;
}

ChartPainter::ChartPainter(const ChartSpec& spec, const Theme& theme, const QRectF& bounds)
    : m_spec(spec)
    , m_theme(theme)
    , m_bounds(bounds)
{
    double total = 0;
    for (const LegendEntry& entry : spec.plot.legend)
        total += legendMarkWidth + widthOf(entry.label) + legendGap;
    const double start = bounds.left() + (total - legendGap <= bounds.width() - leftMargin ? leftMargin : 8);
    QPointF place(start, bounds.top() + 2);
    for (const LegendEntry& entry : spec.plot.legend) {
        const double width = legendMarkWidth + widthOf(entry.label);
        if (place.x() > start && place.x() + width > bounds.right())
            place = {start, place.y() + lineHeight};
        m_legendPlaces.push_back(place);
        place.rx() += width + legendGap;
    }
    const double top = spec.plot.legend.empty() ? bounds.top() + 10 : place.y() + lineHeight + 8;
    m_area =
        QRectF(bounds.left() + leftMargin, std::round(top), std::max(10.0, bounds.width() - leftMargin - rightMargin),
               std::max(10.0, std::round(bounds.bottom() - bottomMargin - top)));
}

QPointF ChartPainter::pixelOf(QPointF data) const
{
    return {m_area.left() + m_spec.plot.x.fractionOf(data.x()) * m_area.width(),
            m_area.bottom() - m_spec.plot.y.fractionOf(data.y()) * m_area.height()};
}

QPointF ChartPainter::dataAt(QPointF pixel) const
{
    return {m_spec.plot.x.valueAt(std::clamp(fractionAt(pixel.x()), 0.0, 1.0)),
            m_spec.plot.y.valueAt(std::clamp((m_area.bottom() - pixel.y()) / m_area.height(), 0.0, 1.0))};
}

void ChartPainter::paintPlot(QPainter& painter) const
{
    const Plot& plot = m_spec.plot;
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(chartFont());
    if (!plot.placeholder.isEmpty()) {
        painter.setPen(m_theme.mutedText);
        painter.drawText(m_bounds.adjusted(16, 0, -16, 0), Qt::AlignCenter | Qt::TextWordWrap, plot.placeholder);
        return;
    }
    for (std::size_t i = 0; i < plot.legend.size(); ++i) {
        const QPointF place = m_legendPlaces[i];
        paintLegendMark(painter, place + QPointF(8, lineHeight / 2), plot.legend[i].color, plot.legend[i].mark);
        painter.setPen(m_theme.text);
        const QRectF room(place + QPointF(legendMarkWidth, 0), QPointF(m_bounds.right() + 2, place.y() + lineHeight));
        painter.drawText(room, Qt::AlignVCenter, fitted(plot.legend[i].label, room.width()));
    }
    paintAxes(painter);

    // Smoothed edges would leave seams between cells.
    painter.setRenderHint(QPainter::Antialiasing, false);
    for (const HeatCell& cell : plot.cells)
        painter.fillRect(QRectF(pixelOf(cell.area.bottomLeft()), pixelOf(cell.area.topRight())) & m_area, cell.color);
    painter.setRenderHint(QPainter::Antialiasing);
    paintSeries(painter, plot, m_area);
}

void ChartPainter::paintAxes(QPainter& painter) const
{
    const Plot& plot = m_spec.plot;
    const std::vector<Tick> across = plot.x.ticks(static_cast<int>(m_area.width() / 56));
    // From the right, so that a special tick there is never the one that gives way.
    double freeUpTo = m_bounds.right();
    for (auto tick = across.rbegin(); tick != across.rend(); ++tick) {
        const double x = crisp(pixelOf({tick->value, 1}).x());
        const double width = widthOf(tick->label);
        const double left = std::min(x - width / 2, m_bounds.right() - width);
        if (left + width > freeUpTo)
            continue;
        freeUpTo = left - 7;
        painter.setPen(m_theme.grid);
        painter.drawLine(QLineF(x, m_area.top(), x, m_area.bottom() + 4));
        painter.setPen(m_theme.mutedText);
        painter.drawText(QRectF(left - 4, m_area.bottom() + 4, width + 8, lineHeight), Qt::AlignCenter, tick->label);
    }
    freeUpTo = m_bounds.top() - lineHeight;
    const std::vector<Tick> up = plot.y.ticks(std::clamp(static_cast<int>(m_area.height() / 22), 3, 10));
    for (auto tick = up.rbegin(); tick != up.rend(); ++tick) {
        const double y = crisp(pixelOf({1, tick->value}).y());
        if (y < freeUpTo)
            continue;
        freeUpTo = y + 13;
        painter.setPen(m_theme.grid);
        painter.drawLine(QLineF(m_area.left() - 3, y, m_area.right(), y));
        painter.setPen(m_theme.mutedText);
        painter.drawText(QRectF(m_bounds.left(), y - lineHeight / 2, leftMargin - 6, lineHeight),
                         Qt::AlignRight | Qt::AlignVCenter, tick->label);
    }
    painter.setPen(m_theme.border);
    painter.drawLine(QLineF(m_area.left(), crisp(m_area.bottom()), m_area.right(), crisp(m_area.bottom())));

    painter.setPen(m_theme.text);
    const double titleWidth =
        std::max(m_area.width(), std::min(widthOf(plot.x.title) + 2, m_bounds.width() - rightMargin));
    painter.drawText(QRectF(m_area.right() - titleWidth, m_area.bottom() + 22, titleWidth, lineHeight), Qt::AlignCenter,
                     fitted(plot.x.title, titleWidth));
    painter.save();
    const double length = m_bounds.bottom() - m_area.top() + 6;
    // In a low chart the unit goes first, since the ticks mostly have it too.
    const QString title = widthOf(plot.y.title) < length ? plot.y.title : plot.y.title.section(" (", 0, 0);
    const double overhang = std::max(0.0, widthOf(title) - m_area.height()) / 2;
    painter.translate(m_bounds.left() + 2, m_area.center().y() + std::min(overhang, bottomMargin / 2));
    painter.rotate(-90);
    painter.drawText(QRectF(-length / 2, 0, length, lineHeight), Qt::AlignCenter, fitted(title, length));
    painter.restore();
}

void ChartPainter::paintLegendMark(QPainter& painter, QPointF centre, const QColor& color, Mark mark) const
{
    painter.setBrush(m_theme.surface);
    painter.setPen(QPen(color, 1.8));
    if (mark == Mark::Box) {
        painter.fillRect(QRectF(centre - QPointF(4, 5), QSizeF(12, 10)), color);
    } else if (mark == Mark::Ring) {
        painter.drawEllipse(centre, 4.2, 4.2);
    } else if (mark == Mark::Diamond) {
        painter.drawPolygon(QPolygonF(
            {centre + QPointF(0, -5), centre + QPointF(5, 0), centre + QPointF(0, 5), centre + QPointF(-5, 0)}));
    } else {
        const Qt::PenStyle style =
            mark == Mark::Line ? Qt::SolidLine : (mark == Mark::DashedLine ? Qt::DashLine : Qt::DotLine);
        painter.setPen(QPen(color, mark == Mark::Line ? 2.5 : 1.6, style, Qt::FlatCap));
        painter.drawLine(centre - QPointF(8, 0), centre + QPointF(9, 0));
    }
}

void ChartPainter::paintMarks(QPainter& painter) const
{
    if (!m_spec.plot.placeholder.isEmpty())
        return;
    painter.setRenderHint(QPainter::Antialiasing);
    if (m_spec.selection)
        paintSelection(painter, pixelOf({m_spec.selection->low, 1}).x(), pixelOf({m_spec.selection->high, 1}).x());
    std::vector<QRectF> taken;
    for (const Guide& guide : m_spec.guides)
        paintGuide(painter, guide, taken);
    for (const Landmark& landmark : m_spec.landmarks) {
        if (const QPointF at = pixelOf(landmark.at); m_area.adjusted(-1, -1, 1, 1).contains(at))
            paintLegendMark(painter, at, m_theme.text, landmark.mark);
    }
}

void ChartPainter::paintSelection(QPainter& painter, double fromPixel, double toPixel) const
{
    const double left = std::clamp(std::min(fromPixel, toPixel), m_area.left(), m_area.right());
    const double right = std::clamp(std::max(fromPixel, toPixel), m_area.left(), m_area.right());
    const QColor veil = withAlpha(m_theme.surface, 0.6);
    painter.fillRect(QRectF(m_area.topLeft(), QPointF(left, m_area.bottom())), veil);
    painter.fillRect(QRectF(QPointF(right, m_area.top()), m_area.bottomRight()), veil);
    const QRectF band(QPointF(left, m_area.top()), QPointF(right, m_area.bottom()));
    painter.setPen(QPen(m_theme.warning, 1.5));
    painter.setBrush(withAlpha(m_theme.warning, 0.1));
    painter.drawRect(band);
    painter.fillRect(QRectF(left, m_area.top() - 4, band.width(), 4), m_theme.warning);
}

void ChartPainter::paintGuide(QPainter& painter, const Guide& guide, std::vector<QRectF>& takenByLabels) const
{
    const bool vertical = guide.orientation == Qt::Vertical;
    const double fraction = (vertical ? m_spec.plot.x : m_spec.plot.y).fractionOf(guide.value);
    const bool inView = fraction >= -1e-9 && fraction <= 1 + 1e-9;
    QString label = guide.label;
    if (!inView)
        label += vertical ? (fraction < 0 ? " ←" : " →") : (fraction < 0 ? " ↓" : " ↑");
    const double x = crisp(m_area.left() + std::clamp(fraction, 0.0, 1.0) * m_area.width());
    const double y = crisp(m_area.bottom() - std::clamp(fraction, 0.0, 1.0) * m_area.height());
    const QColor color = guide.marker == 1 ? m_theme.mutedText : m_theme.text;
    painter.setPen(QPen(color, 1, guide.marker == 0 ? Qt::SolidLine : Qt::DashLine));
    if (inView)
        painter.drawLine(vertical ? QLineF(x, m_area.top(), x, m_area.bottom())
                                  : QLineF(m_area.left(), y, m_area.right(), y));
    if (label.isEmpty())
        return;

    QRectF pill(0, 0, widthOf(label) + (vertical ? 12 : 7), lineHeight);
    // A horizontal line has its label in the margin, where it hides none of the newest data.
    pill.moveCenter(vertical ? QPointF(x, m_area.top() + 3) : QPointF(m_bounds.right(), y));
    pill.moveRight(std::min(pill.right(), m_bounds.right()));
    pill.moveLeft(std::max(pill.left(), m_area.left()));
    pill.moveTop(std::max(pill.top(), m_area.top() - 6));
    pill.moveBottom(std::min(pill.bottom(), m_area.bottom() + 5));
    for (const QRectF& other : takenByLabels) {
        if (pill.intersects(other))
            pill.moveTop(other.bottom() + 2);
    }
    takenByLabels.push_back(pill);
    painter.setPen(Qt::NoPen);
    painter.setBrush(color);
    painter.drawRoundedRect(pill, 5, 5);
    painter.setFont(chartFont());
    painter.setPen(m_theme.surface);
    painter.drawText(pill, Qt::AlignCenter, label);
}

void ChartPainter::paintReadout(QPainter& painter, QPointF mouse) const
{
    const bool hasData = m_spec.readout && m_spec.plot.placeholder.isEmpty() && m_area.contains(mouse);
    const Readout readout = hasData ? m_spec.readout(dataAt(mouse)) : Readout();
    if (readout.heading.isEmpty())
        return;
    painter.setPen(QPen(withAlpha(m_theme.mutedText, 0.7), 1));
    painter.drawLine(QLineF(crisp(mouse.x()), m_area.top(), crisp(mouse.x()), m_area.bottom()));

    constexpr double padding = 7;
    constexpr double swatch = 14;
    double width = widthOf(readout.heading, true);
    for (const Readout::Row& row : readout.rows)
        width = std::max(width, (row.color.isValid() ? swatch : 0) + widthOf(row.label) + 14 + widthOf(row.value));
    const auto lines = static_cast<double>(readout.rows.size() + 1);
    const double step = std::min(lineHeight, (m_bounds.height() - 2 * padding - 4) / lines);
    QRectF box(mouse + QPointF(14, 10), QSizeF(width + 2 * padding, lines * step + 2 * padding));
    if (box.right() > m_bounds.right() - 2)
        box.moveLeft(std::max(m_bounds.left() + 2, mouse.x() - 14 - box.width()));
    box.moveBottom(std::min(box.bottom(), m_bounds.bottom() - 2));
    painter.setPen(m_theme.border);
    painter.setBrush(withAlpha(m_theme.surface, 0.96));
    painter.drawRoundedRect(box, 6, 6);

    QRectF line(box.left() + padding, box.top() + padding, width, step);
    painter.setPen(m_theme.text);
    painter.setFont(chartFont(12, true));
    painter.drawText(line, Qt::AlignVCenter | Qt::TextDontClip, readout.heading);
    painter.setFont(chartFont());
    for (const Readout::Row& row : readout.rows) {
        line.translate(0, step);
        if (row.color.isValid())
            painter.fillRect(QRectF(line.left(), line.center().y() - 4, 8, 8), row.color);
        painter.drawText(line.adjusted(row.color.isValid() ? swatch : 0, 0, 0, 0), Qt::AlignVCenter | Qt::TextDontClip,
                         row.label);
        painter.drawText(line, Qt::AlignVCenter | Qt::AlignRight | Qt::TextDontClip, row.value);
    }
}

} // namespace cachescope
