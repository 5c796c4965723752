#include "ui/charts/series_points.h"

namespace cachescope {
namespace {

/// The series in pixels, cut to the plot area here since SVG output has no clipping.
QList<QPointF> placed(const Series& series, const Plot& plot, QSizeF size)
{
    // Qt Charts clips at the plot area, which would halve a line along its edge.
    const double inset = series.isFilled ? 0 : series.width / 2;
    QList<QPointF> points;
    points.reserve(series.points.size() + 2);
    std::optional<QPointF> before;
    const auto add = [&](QPointF point) {
        points.append({point.x() * size.width(), std::clamp(point.y() * size.height(), inset, size.height() - inset)});
    };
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
QList<QPointF> thinned(const QList<QPointF>& points)
{
    constexpr double invisible = 0.1;
    constexpr qsizetype longestRun = 24;
    const auto isStraight = [&](qsizetype from, qsizetype to) {
        const QPointF chord = points[to] - points[from];
        const double length = std::hypot(chord.x(), chord.y());
        for (qsizetype i = from + 1; i < to; ++i) {
            const QPointF offset = points[i] - points[from];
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

} // namespace

QList<QPointF> pointsToDraw(const Series& series, const Plot& plot, QSizeF size)
{
    return thinned(placed(series, plot, size));
}

} // namespace cachescope
