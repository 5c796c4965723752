#pragma once

#include "engine/features/programs/diagnosis/byte_strip.h"
#include "ui/common/theme.h"

#include <QWidget>

namespace cachescope {

/// Draws a strip with its title, offsets and legend, in the painter's font. `box` should be byteStripHeight() high.
void paintByteStrip(QPainter& painter, const QRectF& box, const ByteStrip& strip, const Theme& theme);
double byteStripHeight(const QFont& font);

/// Shows a strip, and names the part under the pointer.
class ByteStripView : public QWidget
{
public:
    ByteStripView();

    /// Hides the view if the strip is empty.
    void display(ByteStrip strip);

protected:
    void paintEvent(QPaintEvent* event) override;
    bool event(QEvent* event) override;

private:
    ByteStrip m_strip;
};

} // namespace cachescope
