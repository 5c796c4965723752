#pragma once

#include "ui/charts/chart_layout.h"
#include "ui/common/theme.h"

#include <QGraphicsScene>

namespace cachescope {

/// Draws a plot and its landmarks with Qt Charts, which is deprecated from Qt 6.10 and so is named nowhere else.
/// The chart lives on between calls, and only its points are replaced while the rest stays the same.
class PlotScene : public QGraphicsScene
{
public:
    explicit PlotScene(QObject* parent = nullptr);
    ~PlotScene() override;

    void paint(QPainter& painter, const ChartSpec& spec, const Theme& theme, const QRectF& bounds);

private:
    class Chart;

    std::unique_ptr<Chart> m_chart;
};

} // namespace cachescope
