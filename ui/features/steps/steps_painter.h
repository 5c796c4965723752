#pragma once

#include "engine/features/steps/steps.h"
#include "ui/common/theme.h"

#include <QRectF>

class QPainter;

namespace cachescope {

/// Draws steps as textbooks do, a column for each access, in as many bands as the width asks for.
class StepsPainter
{
public:
    /// `steps` must outlive it, and not be empty.
    StepsPainter(const Steps& steps, double width);

    double height() const;
    QRectF columnOf(std::size_t step) const;
    /// The steps after `current` show only their keys. Columns outside `visible` are left out.
    void paint(QPainter& painter, const Theme& theme, std::optional<std::size_t> current, const QRectF& visible) const;

private:
    void paintLabels(QPainter& painter, const Theme& theme, double top) const;
    void paintStep(QPainter& painter, const Theme& theme, std::size_t index, bool isReached) const;

    const Steps& m_steps;
    std::size_t m_frames;
    double m_columnWidth = 0;
    std::size_t m_perBand;
};

} // namespace cachescope
