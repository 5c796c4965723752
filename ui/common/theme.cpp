#include "ui/common/theme.h"

#include <QApplication>
#include <QFile>
#include <QPalette>
#include <QToolTip>

namespace cachescope {
namespace {

const Theme* applied = nullptr;

QPalette paletteOf(const Theme& theme)
{
    QPalette palette(theme.surface, theme.window);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, theme.text);
        palette.setColor(QPalette::Disabled, role, blend(theme.mutedText, theme.surface, 0.35));
    }
    palette.setColor(QPalette::Base, theme.surface);
    palette.setColor(QPalette::ToolTipBase, theme.surface);
    palette.setColor(QPalette::AlternateBase, theme.window);
    palette.setColor(QPalette::PlaceholderText, theme.mutedText);
    palette.setColor(QPalette::Highlight, theme.accent);
    palette.setColor(QPalette::HighlightedText, theme.surface);
    palette.setColor(QPalette::Link, theme.accent);
    return palette;
}

QString styleSheetOf(const Theme& theme)
{
    QFile file(":/cachescope/style.qss");
    QString sheet = file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
    for (const auto& [name, color] : {std::pair{"@window", theme.window},
                                      {"@surface", theme.surface},
                                      {"@border", theme.border},
                                      {"@grid", theme.grid},
                                      {"@text", theme.text},
                                      {"@muted", theme.mutedText},
                                      {"@accent", theme.accent},
                                      {"@error", theme.error},
                                      {"@tintOfAccent", blend(theme.surface, theme.accent, 0.13)},
                                      {"@tintOfWarning", blend(theme.surface, theme.warning, 0.2)},
                                      {"@tintOfError", blend(theme.surface, theme.error, 0.15)}})
        sheet.replace(name, color.name());
    return sheet;
}

} // namespace

const Theme& Theme::light()
{
    static const Theme theme{false,     "#f3f5f8", "#ffffff", "#d3d9e1", "#e9edf2", "#1b2430", "#5b6675",
                             "#0b6bcb", "#2f86c5", "#e8942c", "#a3adba", "#8a4fbf", "#e0a100", "#c62f2f"};
    return theme;
}

const Theme& Theme::dark()
{
    static const Theme theme{true,      "#14181f", "#1d232c", "#3b4553", "#2a323e", "#e6eaf0", "#9aa6b6",
                             "#5aa9f7", "#4a9fdf", "#eda03e", "#6b7787", "#b78be6", "#e0a100", "#f47171"};
    return theme;
}

const Theme& Theme::current()
{
    return applied ? *applied : light();
}

void Theme::apply(ThemeChoice choice)
{
    // Once our palette is set, the desktop's can no longer be seen.
    static const bool desktopIsDark = QApplication::palette().color(QPalette::Window).lightness() < 128;
    if (!applied)
        QApplication::setStyle("Fusion");
    const Theme* chosen =
        choice == ThemeChoice::Dark || (choice == ThemeChoice::System && desktopIsDark) ? &dark() : &light();
    if (std::exchange(applied, chosen) == chosen)
        return;
    QApplication::setPalette(paletteOf(*chosen));
    QToolTip::setPalette(paletteOf(*chosen));
    qApp->setStyleSheet(styleSheetOf(*chosen));
}

QColor withAlpha(QColor color, double alpha)
{
    color.setAlphaF(static_cast<float>(alpha));
    return color;
}

QColor blend(const QColor& from, const QColor& to, double share)
{
    const auto mix = [share](int a, int b) { return qRound(a + (b - a) * share); };
    return {mix(from.red(), to.red()), mix(from.green(), to.green()), mix(from.blue(), to.blue())};
}

} // namespace cachescope
