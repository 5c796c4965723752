#include "ui/charts/marker_painter.h"

#include <QPainter>

namespace cachescope {
namespace {

/// The middle of a pixel, for a crisp line.
double crisp(double coordinate)
{
    return std::floor(coordinate) + 0.5;
}

} // namespace

MarkerPainter::MarkerPainter(const ChartSpec& spec, const Theme& theme, const QRectF& bounds)
    : m_spec(spec)
    , m_theme(theme)
    , m_layout(spec.plot, bounds)
    , m_bounds(bounds)
    , m_area(m_layout.plotArea())
{
}

void MarkerPainter::paintMarkers(QPainter& painter) const
{
    if (!m_spec.plot.placeholder.isEmpty())
        return;
    painter.setRenderHint(QPainter::Antialiasing);
    if (m_spec.selection)
        paintSelection(painter, m_layout.pixelOf({m_spec.selection->low, 1}).x(),
                       m_layout.pixelOf({m_spec.selection->high, 1}).x());
    std::vector<QRectF> taken;
    for (const Guide& guide : m_spec.guides)
        paintGuide(painter, guide, taken);
}

void MarkerPainter::paintSelection(QPainter& painter, double fromPixel, double toPixel) const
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

void MarkerPainter::paintGuide(QPainter& painter, const Guide& guide, std::vector<QRectF>& takenByLabels) const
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

    QRectF pill(0, 0, chartTextWidth(label) + (vertical ? 12 : 7), chartLineHeight);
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

void MarkerPainter::paintReadout(QPainter& painter, QPointF mouse) const
{
    const bool hasData = m_spec.readout && m_spec.plot.placeholder.isEmpty() && m_area.contains(mouse);
    const Readout readout = hasData ? m_spec.readout(m_layout.dataAt(mouse)) : Readout();
    if (readout.heading.isEmpty())
        return;
    painter.setPen(QPen(withAlpha(m_theme.mutedText, 0.7), 1));
    painter.drawLine(QLineF(crisp(mouse.x()), m_area.top(), crisp(mouse.x()), m_area.bottom()));

    constexpr double padding = 7;
    constexpr double swatch = 14;
    double width = chartTextWidth(readout.heading, true);
    for (const Readout::Row& row : readout.rows)
        width = std::max(width, (row.color.isValid() ? swatch : 0) + chartTextWidth(row.label) + 14
                                    + chartTextWidth(row.value));
    const auto lines = static_cast<double>(readout.rows.size() + 1);
    const double step = std::min(chartLineHeight, (m_bounds.height() - 2 * padding - 4) / lines);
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
