#include "ui/features/steps/steps_painter.h"

#include "engine/core/text.h"
#include "ui/charts/chart_layout.h"
#include "ui/common/text.h"

#include <QPainter>

namespace cachescope {
namespace {

constexpr double labelWidth = 104;
constexpr double stepRowHeight = 26;
constexpr double bandGap = 22;
/// The access above the frames, and the outcome, the victim and the distance below.
constexpr std::size_t otherRows = 4;

} // namespace

StepsPainter::StepsPainter(const Steps& steps, double width)
    : m_steps(steps)
    , m_frames(steps.steps.front().frames.size())
{
    for (const Steps::Step& step : steps.steps)
        m_columnWidth = std::max(m_columnWidth, chartTextWidth(toQt(step.key).left(40), true) * 1.2 + 14);
    m_columnWidth = std::floor(std::clamp(m_columnWidth, 34.0, 170.0));
    m_perBand = static_cast<std::size_t>(std::max(1.0, (width - labelWidth) / m_columnWidth));
}

double StepsPainter::height() const
{
    return columnOf(m_steps.steps.size() - 1).bottom() + 2;
}

QRectF StepsPainter::columnOf(std::size_t step) const
{
    const double height = static_cast<double>(m_frames + otherRows) * stepRowHeight;
    const std::size_t band = step / m_perBand;
    return {labelWidth + static_cast<double>(step % m_perBand) * m_columnWidth,
            2 + static_cast<double>(band) * (height + bandGap), m_columnWidth, height};
}

void StepsPainter::paint(QPainter& painter, const Theme& theme, std::optional<std::size_t> current,
                         const QRectF& visible) const
{
    for (std::size_t step = 0; step < m_steps.steps.size(); ++step) {
        const QRectF column = columnOf(step);
        if (column.bottom() < visible.top() || column.top() > visible.bottom())
            continue;
        if (step % m_perBand == 0)
            paintLabels(painter, theme, column.top());
        paintStep(painter, theme, step, step <= current.value_or(step));
        if (step == current) {
            painter.setPen(QPen(theme.accent, 2));
            painter.setBrush(Qt::NoBrush);
            painter.drawRoundedRect(column, 4, 4);
        }
    }
}

void StepsPainter::paintLabels(QPainter& painter, const Theme& theme, double top) const
{
    QStringList labels{"Access"};
    for (std::size_t frame = 1; frame <= m_frames; ++frame)
        labels.append(QString("Frame %1").arg(frame));
    labels << "Outcome"
           << "Victim"
           << "Reuse distance";
    painter.setFont(chartFont());
    painter.setPen(theme.mutedText);
    for (int row = 0; row < labels.size(); ++row)
        painter.drawText(QRectF(0, top + row * stepRowHeight, labelWidth - 8, stepRowHeight),
                         Qt::AlignVCenter | Qt::AlignRight, labels[row]);
}

void StepsPainter::paintStep(QPainter& painter, const Theme& theme, std::size_t index, bool isReached) const
{
    const Steps::Step& step = m_steps.steps[index];
    QRectF cell(columnOf(index).topLeft(), QSizeF(m_columnWidth, stepRowHeight));
    const auto write = [&](const QString& text, const QFont& font, const QColor& color) {
        painter.setFont(font);
        painter.setPen(color);
        painter.drawText(cell, Qt::AlignCenter, QFontMetricsF(font).elidedText(text, Qt::ElideLeft, m_columnWidth - 2));
        cell.translate(0, stepRowHeight);
    };
    write(toQt(step.key), chartFont(14, true), theme.text);
    const QColor outcome = step.isHit ? theme.hit : theme.miss;
    for (const std::optional<std::string>& frame : step.frames) {
        painter.setPen(isReached ? theme.mutedText : theme.grid);
        painter.setBrush(isReached && frame == step.key ? blend(theme.surface, outcome, 0.4) : theme.surface);
        painter.drawRect(cell.adjusted(3.5, 0.5, -3.5, 0.5));
        write(isReached ? toQt(frame.value_or("")) : "", chartFont(14), theme.text);
    }
    if (!isReached)
        return;
    write(step.isHit ? "hit" : "miss", chartFont(), blend(outcome, theme.text, 0.25));
    write(toQt(joined(step.victims, " ")), chartFont(14), theme.text);
    write(step.distance ? QString::number(*step.distance) : "∞", chartFont(13), theme.mutedText);
}

} // namespace cachescope
