#include "ui/charts/series_layer.h"

#include <QAreaSeries>
#include <QChart>
#include <QGraphicsLayout>
#include <QGraphicsScene>
#include <QLineSeries>
#include <QPainter>
#include <QValueAxis>

namespace cachescope {
namespace {

/// In fractions of the plot, and cut to it: SVG output has no clipping, and Qt's own log axes hide a whole series
/// that has a zero in it.
QList<QPointF> placed(const Series& series, const Plot& plot)
{
    QList<QPointF> points;
    points.reserve(series.points.size() + 2);
    std::optional<QPointF> before;
    const auto add = [&](QPointF point) { points.append({point.x(), std::clamp(point.y(), 0.0, 1.0)}); };
    for (const QPointF data : series.points) {
        const QPointF point(plot.x.fractionOf(data.x()), plot.y.fractionOf(data.y()));
        for (const double edge : {0.0, 1.0}) {
            if (before && before->x() < edge && point.x() > edge)
                add({edge, std::lerp(before->y(), point.y(), (edge - before->x()) / (point.x() - before->x()))});
        }
        if (point.x() >= 0 && point.x() <= 1)
            add(point);
        before = point;
    }
    return points;
}

/// Drops the points that would move the line by less than can be seen. Qt Charts strokes each segment on its own.
QList<QPointF> thinned(const QList<QPointF>& points, QSizeF size)
{
    constexpr double invisible = 0.1;
    constexpr qsizetype longestRun = 24;
    const auto pixel = [&](qsizetype i) {
        return QPointF(points[i].x() * size.width(), points[i].y() * size.height());
    };
    const auto isStraight = [&](qsizetype from, qsizetype to) {
        const QPointF chord = pixel(to) - pixel(from);
        const double length = std::hypot(chord.x(), chord.y());
        for (qsizetype i = from + 1; i < to; ++i) {
            const QPointF offset = pixel(i) - pixel(from);
            const double along = QPointF::dotProduct(offset, chord);
            // A spike lies on the line through its neighbours too, but not between them.
            if (std::abs(offset.x() * chord.y() - offset.y() * chord.x()) >= invisible * length || along < 0
                || along > length * length)
                return false;
        }
        return true;
    };
    QList<QPointF> kept = points.mid(0, 1);
    for (qsizetype from = 0, to = 1; to < points.size(); ++to) {
        if (to + 1 == points.size() || to - from == longestRun || !isStraight(from, to + 1))
            kept.append(points[from = to]);
    }
    return kept;
}

QAbstractSeries* makeSeries(const Series& series, const QList<QPointF>& points)
{
    auto* line = new QLineSeries;
    line->replace(points);
    if (!series.isFilled) {
        line->setPen(QPen(series.color, series.width, series.style,
                          series.style == Qt::SolidLine ? Qt::SquareCap : Qt::FlatCap, Qt::BevelJoin));
        return line;
    }
    // By itself, an area would close along the axis's lowest value, which lies just outside the plot.
    auto* floor = new QLineSeries;
    floor->replace({QPointF(points.front().x(), 0), QPointF(points.back().x(), 0)});
    auto* area = new QAreaSeries(line, floor);
    line->setParent(area);
    floor->setParent(area);
    area->setPen(QPen(Qt::transparent, 0));
    area->setBrush(series.color);
    return area;
}

} // namespace

void paintSeries(QPainter& painter, const Plot& plot, const QRectF& area)
{
    if (plot.series.empty() || area.isEmpty())
        return;
    // A fresh chart needs no pass of the event loop to lay itself out; a reused one does.
    QGraphicsScene scene;
    scene.setItemIndexMethod(QGraphicsScene::NoIndex);
    auto* chart = new QChart;
    chart->legend()->hide();
    chart->setBackgroundVisible(false);
    chart->setMargins({});
    chart->layout()->setContentsMargins(0, 0, 0, 0);

    // A little beyond the plot, so that a line along its edge keeps its full width.
    constexpr double bleed = 2;
    const QRectF outer = area.adjusted(-bleed, -bleed, bleed, bleed);
    const auto addAxis = [&](Qt::Alignment side, double length) {
        auto* axis = new QValueAxis;
        axis->setVisible(false);
        axis->setRange(-bleed / length, 1 + bleed / length);
        chart->addAxis(axis, side);
        return axis;
    };
    QValueAxis* x = addAxis(Qt::AlignBottom, area.width());
    QValueAxis* y = addAxis(Qt::AlignLeft, area.height());
    for (const Series& series : plot.series) {
        const QList<QPointF> points = thinned(placed(series, plot), area.size());
        if (points.size() < 2)
            continue;
        QAbstractSeries* drawn = makeSeries(series, points);
        chart->addSeries(drawn);
        drawn->attachAxis(x);
        drawn->attachAxis(y);
    }
    const QRectF own(QPointF(), outer.size());
    scene.addItem(chart);
    chart->setMinimumSize(1, 1);
    chart->setPlotArea(own);
    chart->setGeometry(own);
    chart->layout()->activate();
    // Qt Charts draws a dashed line as a path, and would fill it with whatever brush is set.
    painter.setBrush(Qt::NoBrush);
    scene.render(&painter, outer, own, Qt::IgnoreAspectRatio);
}

} // namespace cachescope
