#include "ui/charts/chart_layout.h"

#include <QApplication>
#include <QFontMetricsF>

namespace cachescope {
namespace {

constexpr double legendMarkWidth = 20;
constexpr double legendGap = 13;
/// The same for every chart, so that stacked charts share one time axis.
constexpr double leftMargin = 78;
constexpr double rightMargin = 16;
constexpr double bottomMargin = 42;
constexpr double tickLabelHeight = 13;

QString fitted(const QString& text, double width)
{
    return chartTextWidth(text) <= width ? text : QFontMetricsF(chartFont()).elidedText(text, Qt::ElideRight, width);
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

double chartTextWidth(const QString& text, bool bold)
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

ChartLayout::ChartLayout(const Plot& plot, const QRectF& bounds)
    : m_plot(plot)
    , m_bounds(bounds)
{
    double total = 0;
    for (const LegendEntry& entry : plot.legend)
        total += legendMarkWidth + chartTextWidth(entry.label) + legendGap;
    const double start = bounds.left() + (total - legendGap <= bounds.width() - leftMargin ? leftMargin : 8);
    QPointF place(start, bounds.top() + 2);
    for (const LegendEntry& entry : plot.legend) {
        const QString text = fitted(entry.label, bounds.right() - start - legendMarkWidth + 1);
        const double width = chartTextWidth(text);
        if (place.x() > start && place.x() + legendMarkWidth + width > bounds.right() + 1)
            place = {start, place.y() + chartLineHeight};
        m_legend.push_back({text, place + QPointF(legendMarkWidth + width / 2, chartLineHeight / 2)});
        place.rx() += legendMarkWidth + width + legendGap;
    }
    const double top = std::round(plot.legend.empty() ? bounds.top() + 10 : place.y() + chartLineHeight + 8);
    m_area = QRectF(std::round(bounds.left()) + leftMargin + 0.5, top + 0.5,
                    std::max(10.0, std::round(bounds.width() - leftMargin - rightMargin - 1)),
                    std::max(10.0, std::round(bounds.bottom() - bottomMargin - top)));
}

QPointF ChartLayout::pixelOf(QPointF data) const
{
    return {m_area.left() + m_plot.x.fractionOf(data.x()) * m_area.width(),
            m_area.bottom() - m_plot.y.fractionOf(data.y()) * m_area.height()};
}

QPointF ChartLayout::dataAt(QPointF pixel) const
{
    return {m_plot.x.valueAt(std::clamp(fractionAt(pixel.x()), 0.0, 1.0)),
            m_plot.y.valueAt(std::clamp((m_area.bottom() - pixel.y()) / m_area.height(), 0.0, 1.0))};
}

std::vector<ChartLayout::PlacedTick> ChartLayout::ticks(Qt::Orientation orientation) const
{
    const bool isAcross = orientation == Qt::Horizontal;
    const Axis& axis = isAcross ? m_plot.x : m_plot.y;
    const double length = isAcross ? m_area.width() : m_area.height();
    const std::vector<Tick> wanted =
        axis.ticks(isAcross ? static_cast<int>(length / 56) : std::clamp(static_cast<int>(length / 22), 3, 10));
    const double end = isAcross ? m_bounds.right() - m_area.left() : HUGE_VAL;
    std::vector<PlacedTick> placed;
    // Ticks are placed from the high end, so that a special tick there is never the one dropped for lack of room.
    double freeUpTo = HUGE_VAL;
    for (auto tick = wanted.rbegin(); tick != wanted.rend(); ++tick) {
        const double offset = std::round(axis.fractionOf(tick->value) * length);
        const double size = isAcross ? chartTextWidth(tick->label) : tickLabelHeight;
        const double overhang = std::max(0.0, offset + size / 2 - end);
        if (offset < 0 || offset + size / 2 - overhang > freeUpTo)
            continue;
        freeUpTo = offset - size / 2 - overhang - (isAcross ? 7 : 0);
        placed.insert(placed.begin(), {tick->label, offset, overhang});
    }
    return placed;
}

ChartLayout::Label ChartLayout::title(Qt::Orientation orientation) const
{
    if (orientation == Qt::Horizontal) {
        const QString text = fitted(m_plot.x.title, m_bounds.width() - rightMargin);
        return {text, {std::min(m_area.center().x(), m_area.right() - chartTextWidth(text) / 2), m_area.bottom() + 30}};
    }
    const double room = m_bounds.bottom() - m_area.top() + 6;
    const QString& whole = m_plot.y.title;
    // If the title does not fit, its unit in parentheses is dropped first, since the ticks mostly show it too.
    const QString text = fitted(chartTextWidth(whole) < room ? whole : whole.section(" (", 0, 0), room);
    const double overhang = std::max(0.0, chartTextWidth(text) - m_area.height()) / 2;
    return {text, {m_bounds.left() + 10.5, m_area.center().y() + std::min(overhang, bottomMargin / 2 - 3)}};
}

} // namespace cachescope
