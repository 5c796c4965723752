#include "ui/charts/chart_view.h"

#include "ui/charts/marker_painter.h"
#include "ui/charts/plot_scene.h"

#include <QDeadlineTimer>
#include <QMouseEvent>
#include <QPainter>

namespace cachescope {
namespace {

constexpr double grabDistance = 7;
constexpr double zoomStep = 1.4;

} // namespace

ChartView::ChartView()
    : m_plot(new PlotScene(this))
{
    m_turn.setSingleShot(true);
    m_turn.setTimerType(Qt::PreciseTimer);
    connect(&m_turn, &QTimer::timeout, this, &ChartView::repaintInTurn);
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setMinimumSize(240, 120);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setAccessibleDescription("Plus and minus zoom, the arrow keys pan, and 0 resets the zoom.");
}

void ChartView::setSpec(ChartSpec spec, bool isGrowing)
{
    m_mayStayBlank = isGrowing && (m_mayStayBlank || m_spec.plot.series.empty());
    if (spec.plot != m_spec.plot || spec.landmarks != m_spec.landmarks)
        m_plotPicture = {};
    const bool hasNewAxis = spec.plot.x != m_spec.plot.x;
    m_spec = std::move(spec);
    if (!hasNewAxis || !isVisible())
        update();
    else if (!m_turn.isActive())
        m_turn.start(0);
}

void ChartView::repaintInTurn()
{
    using namespace std::chrono_literals;
    static QDeadlineTimer pause(0ms, Qt::PreciseTimer);
    if (!pause.hasExpired())
        return m_turn.start(1ms);
    repaint();
    pause.setRemainingTime(1ms, Qt::PreciseTimer);
}

void ChartView::paintEvent(QPaintEvent*)
{
    const Theme& theme = Theme::current();
    if (m_mayStayBlank && m_turn.isActive())
        return QPainter(this).fillRect(rect(), theme.surface);
    m_mayStayBlank = false;
    if (const QSize pixels = size() * devicePixelRatioF(); m_plotPicture.size() != pixels) {
        m_plotPicture = QPixmap(pixels);
        m_plotPicture.setDevicePixelRatio(devicePixelRatioF());
        m_plotPicture.fill(theme.surface);
        QPainter picture(&m_plotPicture);
        m_plot->paint(picture, m_spec, theme, rect());
    }
    QPainter painter(this);
    painter.drawPixmap(0, 0, m_plotPicture);
    const MarkerPainter markers(m_spec, theme, rect());
    markers.paintMarkers(painter);
    if (m_mouse && m_drag && m_drag->kind == Drag::Kind::Select) {
        markers.paintSelection(painter, m_drag->start.x(), m_mouse->x());
    } else if (m_mouse && m_drag && m_drag->kind == Drag::Kind::Zoom) {
        painter.setPen(QPen(theme.mutedText, 1, Qt::DashLine));
        painter.setBrush(withAlpha(theme.mutedText, 0.15));
        const QRectF band(QPointF(m_drag->start.x(), 0), QPointF(m_mouse->x(), height()));
        painter.drawRect(band.normalized() & chart().plotArea());
    } else if (m_mouse && !m_drag) {
        markers.paintReadout(painter, *m_mouse);
    }
    if (hasFocus() && m_showsFocus) {
        painter.setPen(theme.accent);
        painter.setBrush(Qt::NoBrush);
        painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4);
    }
}

void ChartView::changeEvent(QEvent* event)
{
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange)
        m_plotPicture = {};
    QWidget::changeEvent(event);
}

std::optional<std::size_t> ChartView::markerNear(QPointF pixel) const
{
    const ChartLayout layout = chart();
    const QRectF area = layout.plotArea();
    // Near the top a marker can be grabbed by its label, which is wider than its line.
    double nearest = pixel.y() < area.top() + 12 ? 4 * grabDistance : grabDistance;
    std::optional<std::size_t> found;
    for (const Guide& guide : m_spec.guides) {
        const double x = std::clamp(layout.pixelOf({guide.value, 1}).x(), area.left(), area.right());
        if (guide.marker && guide.orientation == Qt::Vertical && std::abs(x - pixel.x()) < nearest) {
            nearest = std::abs(x - pixel.x());
            found = guide.marker;
        }
    }
    return found;
}

std::optional<double> ChartView::landmarkNear(QPointF pixel) const
{
    const ChartLayout layout = chart();
    for (const Landmark& landmark : m_spec.landmarks) {
        if (QLineF(layout.pixelOf(landmark.at), pixel).length() <= grabDistance)
            return landmark.at.x();
    }
    return std::nullopt;
}

void ChartView::mousePressEvent(QMouseEvent* event)
{
    if (event->button() != Qt::LeftButton || !m_spec.plot.placeholder.isEmpty())
        return;
    const QPointF pixel = event->position();
    m_mouse = pixel;
    if (const auto marker = markerNear(pixel))
        m_drag = {Drag::Kind::Marker, pixel, *marker};
    else
        m_drag = {m_spec.isOverTime && event->modifiers() == Qt::NoModifier ? Drag::Kind::Select : Drag::Kind::Zoom,
                  pixel};
}

void ChartView::mouseMoveEvent(QMouseEvent* event)
{
    const QPointF pixel = event->position();
    m_mouse = pixel;
    if (m_drag && m_drag->kind == Drag::Kind::Marker)
        moveMarker(m_drag->marker, pixel, false);
    else if (!m_drag && landmarkNear(pixel))
        setCursor(Qt::PointingHandCursor);
    else if (!m_drag)
        setCursor(markerNear(pixel) ? Qt::SplitHCursor : Qt::ArrowCursor);
    hoverLegend();
    update();
}

void ChartView::hoverLegend()
{
    const ChartLayout layout = chart();
    QString entry;
    for (std::size_t i = 0; i < layout.legendLabels().size() && m_mouse && !m_drag; ++i) {
        const ChartLayout::Label& label = layout.legendLabels()[i];
        QRectF box(0, 0, chartTextWidth(label.text), chartLineHeight);
        box.moveCenter(label.centre);
        if (box.adjusted(-24, 0, 8, 0).contains(*m_mouse))
            entry = m_spec.plot.legend[i].label;
    }
    if (std::exchange(m_hoveredEntry, entry) != entry)
        emit legendHovered(entry);
}

void ChartView::mouseReleaseEvent(QMouseEvent* event)
{
    const std::optional<Drag> drag = std::exchange(m_drag, std::nullopt);
    if (!drag)
        return;
    update();
    const QPointF pixel = event->position();
    const ChartLayout layout = chart();
    const double from = std::clamp(layout.fractionAt(std::min(drag->start.x(), pixel.x())), 0.0, 1.0);
    const double to = std::clamp(layout.fractionAt(std::max(drag->start.x(), pixel.x())), 0.0, 1.0);
    const bool isClick = (to - from) * layout.plotArea().width() < 4;
    const Axis& axis = m_spec.plot.x;
    if (const auto landmark = isClick ? landmarkNear(pixel) : std::nullopt)
        emit landmarkClicked(*landmark);
    else if (drag->kind == Drag::Kind::Marker && pixel != drag->start)
        moveMarker(drag->marker, pixel, true);
    else if (drag->kind == Drag::Kind::Select)
        emit selectionRequested(isClick ? std::nullopt : std::optional(Interval{axis.valueAt(from), axis.valueAt(to)}));
    else if (drag->kind == Drag::Kind::Zoom && !isClick)
        emit zoomRequested(axis.zoomTo(from, to));
}

void ChartView::moveMarker(std::size_t marker, QPointF pixel, bool isReleased)
{
    emit markerDragged(marker, chart().dataAt(pixel).x(), isReleased);
}

void ChartView::mouseDoubleClickEvent(QMouseEvent*)
{
    emit zoomRequested(std::nullopt);
}

void ChartView::wheelEvent(QWheelEvent* event)
{
    zoomAbout(std::clamp(chart().fractionAt(event->position().x()), 0.0, 1.0),
              std::pow(zoomStep, -event->angleDelta().y() / 120.0));
}

void ChartView::zoomAbout(double fraction, double factor)
{
    emit zoomRequested(m_spec.plot.x.zoomTo(fraction - fraction * factor, fraction + (1 - fraction) * factor));
}

void ChartView::keyPressEvent(QKeyEvent* event)
{
    switch (event->key()) {
    case Qt::Key_Plus:
    case Qt::Key_Equal:
        return zoomAbout(0.5, 1 / zoomStep);
    case Qt::Key_Minus:
        return zoomAbout(0.5, zoomStep);
    case Qt::Key_0:
        return emit zoomRequested(std::nullopt);
    case Qt::Key_Left:
        return emit zoomRequested(m_spec.plot.x.zoomTo(-0.2, 0.8));
    case Qt::Key_Right:
        return emit zoomRequested(m_spec.plot.x.zoomTo(0.2, 1.2));
    default:
        QWidget::keyPressEvent(event);
    }
}

void ChartView::leaveEvent(QEvent*)
{
    m_mouse.reset();
    hoverLegend();
    update();
}

void ChartView::focusInEvent(QFocusEvent* event)
{
    m_showsFocus = event->reason() == Qt::TabFocusReason || event->reason() == Qt::BacktabFocusReason;
    QWidget::focusInEvent(event);
}

} // namespace cachescope
