#pragma once

#include <QColor>

namespace cachescope {

enum class ThemeChoice : std::uint8_t { System, Light, Dark };

struct Theme
{
    bool isDark = false;
    QColor window;
    QColor surface;
    QColor border;
    QColor grid;
    QColor text;
    QColor mutedText;
    QColor accent;
    QColor hit;
    QColor miss;
    QColor firstUse;
    QColor conflict;
    QColor warning;
    QColor error;

    static const Theme& light();
    static const Theme& dark();
    /// The window's theme. Exports always use light().
    static const Theme& current();
    static void apply(ThemeChoice choice);
};

QColor withAlpha(QColor color, double alpha);
/// From `from` at 0 to `to` at 1.
QColor blend(const QColor& from, const QColor& to, double share);

} // namespace cachescope
