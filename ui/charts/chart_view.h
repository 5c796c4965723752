#pragma once

#include "ui/charts/chart_layout.h"

#include <QPixmap>
#include <QTimer>
#include <QWidget>

namespace cachescope {

class PlotScene;

/// Shows a ChartSpec, and turns the mouse and keys into requests. It changes nothing itself.
class ChartView : public QWidget
{
    Q_OBJECT

public:
    ChartView();

    /// `isGrowing` says that the trace is still loading. A chart that has shown no data yet then stays blank until its
    /// turn to repaint; see repaintInTurn().
    void setSpec(ChartSpec spec, bool isGrowing = false);
    bool isWaitingItsTurn() const { return m_turn.isActive(); }
    const ChartSpec& spec() const { return m_spec; }
    ChartLayout chart() const { return {m_spec.plot, rect()}; }

signals:
    void zoomRequested(cachescope::Zoom zoom);
    void markerDragged(std::size_t marker, double value, bool isReleased);
    void landmarkClicked(double value);
    /// `label` is empty once the pointer has left the legend's entry.
    void legendHovered(const QString& label);
    /// std::nullopt clears the selection.
    void selectionRequested(std::optional<cachescope::Interval> records);

protected:
    void paintEvent(QPaintEvent* event) override;
    void changeEvent(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void focusInEvent(QFocusEvent* event) override;

private:
    struct Drag
    {
        enum class Kind : std::uint8_t { Marker, Select, Zoom };

        Kind kind;
        QPointF start;
        std::size_t marker = 0;
    };

    /// Qt Charts is slow to build new axes, so charts that get them together repaint one by one, and input is handled
    /// in between.
    void repaintInTurn();
    std::optional<std::size_t> markerNear(QPointF pixel) const;
    std::optional<double> landmarkNear(QPointF pixel) const;
    void hoverLegend();
    void moveMarker(std::size_t marker, QPointF pixel, bool isReleased);
    void zoomAbout(double fraction, double factor);

    ChartSpec m_spec;
    PlotScene* m_plot;
    QPixmap m_plotPicture;
    QTimer m_turn;
    bool m_mayStayBlank = false;
    std::optional<QPointF> m_mouse;
    std::optional<Drag> m_drag;
    QString m_hoveredEntry;
    bool m_showsFocus = false;
};

} // namespace cachescope
