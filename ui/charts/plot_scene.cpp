#include "ui/charts/plot_scene.h"

#include "ui/charts/series_points.h"

#include <QAreaSeries>
#include <QCategoryAxis>
#include <QChart>
#include <QGraphicsLayout>
#include <QGraphicsTextItem>
#include <QLegendMarker>
#include <QLineSeries>
#include <QPainter>
#include <QScatterSeries>

namespace cachescope {

/// Everything that a Chart is built from except its points. If this changes, the chart is built anew.
struct PlotFrame
{
    PlotFrame(const Plot& plot, const ChartLayout& layout, const Theme& colors)
        : theme(&colors)
        , bounds(layout.bounds())
        , area(layout.plotArea())
        , x{layout.title(Qt::Horizontal), layout.ticks(Qt::Horizontal)}
        , y{layout.title(Qt::Vertical), layout.ticks(Qt::Vertical)}
        , legend(plot.legend)
        , legendLabels(layout.legendLabels())
        , styles(plot.series)
    {
        for (Series& style : styles)
            style.points = {};
    }

    struct Side
    {
        ChartLayout::Label title;
        std::vector<ChartLayout::PlacedTick> ticks;

        bool operator==(const Side&) const = default;
    };

    const Theme* theme;
    QRectF bounds;
    QRectF area;
    Side x;
    Side y;
    std::vector<LegendEntry> legend;
    std::vector<ChartLayout::Label> legendLabels;
    std::vector<Series> styles;

    bool operator==(const PlotFrame&) const = default;
};

namespace {

using Mark = LegendEntry::Mark;

constexpr std::array landmarkMarks{Mark::Diamond, Mark::Ring};

/// The axis's values are pixels, so it can show any scale and any ticks. Qt's log axis could show neither 0 nor "64
/// KiB".
QCategoryAxis* makeAxis(const PlotFrame::Side& side, double length, const QColor& lineColor, const Theme& theme)
{
    auto* axis = new QCategoryAxis;
    axis->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
    axis->setStartValue(-1);
    for (const ChartLayout::PlacedTick& tick : side.ticks) {
        // Trailing blanks push an overhanging label back into the chart. The HTML comment makes each label unique,
        // since Qt drops a repeated one such as "12:00".
        const auto blanks = static_cast<int>(std::ceil(2 * tick.overhang / chartTextWidth(" ")));
        axis->append(tick.label.toHtmlEscaped() + QString("&nbsp;").repeated(blanks)
                         + QString("<!--%1-->").arg(axis->count()),
                     tick.offset);
    }
    axis->setRange(0, length);
    axis->setTruncateLabels(false);
    axis->setLabelsFont(chartFont());
    axis->setLabelsBrush(theme.mutedText);
    axis->setTitleText(side.title.text.toHtmlEscaped());
    axis->setTitleFont(chartFont());
    axis->setTitleBrush(theme.text);
    axis->setLinePen(QPen(lineColor, 1));
    axis->setGridLinePen(QPen(theme.grid, 1));
    return axis;
}

/// An empty series in the style of `mark`, to stand for an entry in the legend or to hold landmarks.
QXYSeries* makeMarkSeries(Mark mark, const QColor& color, const Theme& theme)
{
    if (mark == Mark::Line || mark == Mark::DashedLine || mark == Mark::DottedLine) {
        auto* line = new QLineSeries;
        QPen pen(color, mark == Mark::Line ? 2.5 : 1.6, Qt::SolidLine, Qt::FlatCap);
        // The usual patterns are too long for so short a line.
        if (mark != Mark::Line)
            pen.setDashPattern(mark == Mark::DashedLine ? QList<double>{2.8, 1.4} : QList<double>{1, 1});
        line->setPen(pen);
        return line;
    }
    auto* points = new QScatterSeries;
    const bool isBox = mark == Mark::Box;
    points->setMarkerShape(
        isBox ? QScatterSeries::MarkerShapeRectangle
              : (mark == Mark::Ring ? QScatterSeries::MarkerShapeCircle : QScatterSeries::MarkerShapeRotatedRectangle));
    points->setMarkerSize(mark == Mark::Ring ? 8 : 10);
    points->setPen(isBox ? QPen(Qt::NoPen) : QPen(color, 1.8));
    points->setBrush(isBox ? color : theme.surface);
    return points;
}

QList<QGraphicsTextItem*> textsUnder(const QGraphicsItem& parent)
{
    QList<QGraphicsTextItem*> texts;
    for (QGraphicsItem* child : parent.childItems()) {
        if (auto* text = qgraphicsitem_cast<QGraphicsTextItem*>(child))
            texts.append(text);
        else if (child->isVisible())
            texts.append(textsUnder(*child));
    }
    return texts;
}

void centre(QGraphicsItem& moved, const QGraphicsTextItem& text, QPointF place)
{
    moved.setPos(moved.pos() + place - text.sceneBoundingRect().center());
}

void replacePoints(QXYSeries& series, const QList<QPointF>& points)
{
    if (series.points() != points)
        series.replace(points);
}

} // namespace

class PlotScene::Chart : public QChart
{
public:
    Chart(QGraphicsScene& scene, PlotFrame frame);

    const PlotFrame& frame() const { return m_frame; }
    void setPoints(const ChartSpec& spec);
    /// Corrects the texts that Qt Charts misplaces, hides or cuts. Qt undoes this whenever it lays the chart out.
    void keepTextsWhole();

private:
    void addData(QAbstractSeries* data);

    PlotFrame m_frame;
    std::vector<QXYSeries*> m_lines;
    std::vector<QXYSeries*> m_landmarks;
};

PlotScene::Chart::Chart(QGraphicsScene& scene, PlotFrame frame)
    : m_frame(std::move(frame))
{
    const Theme& theme = *m_frame.theme;
    setBackgroundVisible(false);
    setMargins({});
    layout()->setContentsMargins(0, 0, 0, 0);
    legend()->detachFromChart();
    legend()->setMarkerShape(QLegend::MarkerShapeFromSeries);
    legend()->setFont(chartFont());
    legend()->setLabelBrush(theme.text);
    for (std::size_t i = 0; i < m_frame.legend.size(); ++i) {
        QXYSeries* entry = makeMarkSeries(m_frame.legend[i].mark, m_frame.legend[i].color, theme);
        entry->setName(m_frame.legendLabels[i].text.toHtmlEscaped());
        addSeries(entry);
    }

    addAxis(makeAxis(m_frame.x, m_frame.area.width(), theme.border, theme), Qt::AlignBottom);
    addAxis(makeAxis(m_frame.y, m_frame.area.height(), theme.grid, theme), Qt::AlignLeft);
    for (const Series& style : m_frame.styles) {
        auto* line = new QLineSeries;
        m_lines.push_back(line);
        if (style.isFilled) {
            auto* area = new QAreaSeries(line);
            line->setParent(area);
            area->setPen(QPen(Qt::NoPen));
            area->setBrush(style.color);
            addData(area);
        } else {
            line->setPen(QPen(style.color, style.width, style.style,
                              style.style == Qt::SolidLine ? Qt::SquareCap : Qt::FlatCap, Qt::BevelJoin));
            addData(line);
        }
    }
    for (const Mark mark : landmarkMarks)
        addData(m_landmarks.emplace_back(makeMarkSeries(mark, theme.text, theme)));

    // Qt Charts puts axes on whole coordinates, so the half pixel of the plot area goes into the chart's own place.
    const QPointF origin(std::round(m_frame.bounds.left()) + 0.5, std::round(m_frame.bounds.top()) + 0.5);
    scene.addItem(this);
    setMinimumSize(1, 1);
    setPlotArea(m_frame.area.translated(-origin));
    setGeometry(QRectF(origin, m_frame.bounds.size()));
    layout()->activate();
    // Wide enough that no label is cut.
    legend()->setGeometry(QRectF(0, 0, 2 * m_frame.bounds.width(), m_frame.bounds.height()));
    legend()->layout()->activate();
    // Clipping is turned off, since a landmark on the edge of the plot would lose its outer half.
    for (QGraphicsItem* item : scene.items())
        item->setFlag(ItemClipsChildrenToShape, false);
}

void PlotScene::Chart::addData(QAbstractSeries* data)
{
    addSeries(data);
    for (QAbstractAxis* axis : axes())
        data->attachAxis(axis);
    for (QLegendMarker* marker : legend()->markers(data))
        marker->setVisible(false);
}

void PlotScene::Chart::setPoints(const ChartSpec& spec)
{
    const Plot& plot = spec.plot;
    const QSizeF size = m_frame.area.size();
    for (std::size_t i = 0; i < m_lines.size(); ++i)
        replacePoints(*m_lines[i], pointsToDraw(plot.series[i], plot, size));
    for (std::size_t i = 0; i < m_landmarks.size(); ++i) {
        QList<QPointF> points;
        for (const Landmark& landmark : spec.landmarks) {
            // Qt Charts itself leaves out landmarks beyond the axes.
            if (landmark.mark == landmarkMarks.at(i))
                points.append({plot.x.fractionOf(landmark.at.x()) * size.width(),
                               plot.y.fractionOf(landmark.at.y()) * size.height()});
        }
        replacePoints(*m_landmarks[i], points);
    }
}

void PlotScene::Chart::keepTextsWhole()
{
    // Qt's legend breaks a row by the width of the entry before, so a long entry after a short one runs off the edge.
    const QList<QGraphicsTextItem*> entries = textsUnder(*legend());
    for (std::size_t i = 0; i < std::min<std::size_t>(entries.size(), m_frame.legendLabels.size()); ++i)
        centre(*entries[i]->parentItem(), *entries[i], m_frame.legendLabels[i].centre);

    // Of two tick labels that are close but do not overlap, Qt hides the upper, which may be "first use".
    for (QGraphicsTextItem* text : textsUnder(*this))
        text->show();

    // Qt also cuts a title to the length of its axis, though the margins have room.
    for (QGraphicsItem* child : childItems()) {
        auto* text = qgraphicsitem_cast<QGraphicsTextItem*>(child);
        if (!text || text->toPlainText().isEmpty())
            continue;
        const ChartLayout::Label& title = (text->rotation() == 0 ? m_frame.x : m_frame.y).title;
        if (text->toPlainText() != title.text) {
            text->setTextWidth(-1);
            text->setPlainText(title.text);
        }
        centre(*text, *text, title.centre);
    }
}

PlotScene::PlotScene(QObject* parent)
    : QGraphicsScene(parent)
{
    setItemIndexMethod(NoIndex);
}

PlotScene::~PlotScene() = default;

void PlotScene::paint(QPainter& painter, const ChartSpec& spec, const Theme& theme, const QRectF& bounds)
{
    const Plot& plot = spec.plot;
    painter.setRenderHint(QPainter::Antialiasing);
    if (!plot.placeholder.isEmpty()) {
        painter.setFont(chartFont());
        painter.setPen(theme.mutedText);
        painter.drawText(bounds.adjusted(16, 0, -16, 0), Qt::AlignCenter | Qt::TextWordWrap, plot.placeholder);
        return;
    }
    const ChartLayout layout(plot, bounds);
    // The chart is rebuilt rather than changed: a new one lays itself out at once, whereas one whose axes or legend
    // changed needs a pass of the event loop.
    if (PlotFrame frame(plot, layout, theme); !m_chart || m_chart->frame() != frame) {
        m_chart.reset();
        m_chart = std::make_unique<Chart>(*this, std::move(frame));
    }
    m_chart->setPoints(spec);
    m_chart->keepTextsWhole();
    // Qt Charts draws a dashed line as a path, and would fill it with whatever brush is set.
    painter.setBrush(Qt::NoBrush);
    const QRectF shown = bounds.adjusted(-2, -2, 2, 2);
    render(&painter, shown, shown, Qt::IgnoreAspectRatio);

    // Qt Charts has no heat map. Smoothed edges would leave seams between its cells.
    painter.setRenderHint(QPainter::Antialiasing, false);
    for (const HeatCell& cell : plot.cells) {
        const QRectF place(layout.pixelOf(cell.area.bottomLeft()), layout.pixelOf(cell.area.topRight()));
        painter.fillRect(place & layout.plotArea(), cell.color);
    }
    painter.setRenderHint(QPainter::Antialiasing);
}

} // namespace cachescope
