#pragma once

#include <QLabel>
#include <QString>

#include <string_view>

namespace cachescope {

inline QString toQt(std::string_view text)
{
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

inline QString capitalized(std::string_view text)
{
    const QString words = toQt(text);
    return words.left(1).toUpper() + words.mid(1);
}

/// The engine's messages start in lower case, to follow a file's name.
inline QString asSentence(std::string_view text)
{
    return capitalized(text) + (text.ends_with('.') ? "" : ".");
}

/// Escapes a tool tip, in which Qt would take a key such as "<b>" for markup.
inline QString plainToolTip(const QString& text)
{
    return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

/// In a menu or on a button, "&" would mark a shortcut.
inline QString plainMenuText(QString text)
{
    return text.replace('&', "&&");
}

/// A label that never takes its text for markup. `role` picks its look in the style sheet.
inline QLabel* plainLabel(const QString& text = {}, const char* role = "")
{
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setProperty("role", role);
    return label;
}

/// Sets the accessible name, by which both screen readers and tests find the widget.
template <typename Widget>
Widget* named(Widget* widget, const QString& name)
{
    widget->setAccessibleName(name);
    return widget;
}

} // namespace cachescope
