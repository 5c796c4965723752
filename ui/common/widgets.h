#pragma once

#include "ui/common/text.h"

#include <QBoxLayout>
#include <QFrame>
#include <QLineEdit>
#include <QPushButton>
#include <QSlider>
#include <QSplitter>
#include <QTableView>
#include <QToolButton>

namespace cachescope {

inline constexpr int cardGap = 8;

/// Changes a property that the style sheet selects by.
void restyle(QWidget* widget, const char* property, const QVariant& value);

QFrame* makeCard();
QPushButton* makeLinkButton(const QString& text);
/// Read-only rows with sortable columns, which Tab leaves rather than steps through.
QTableView* makeTable(const QString& name);
void styleAsTable(QTableView* table, const QString& name);
/// The widgets start with equal sizes.
QSplitter* makeSplitter(Qt::Orientation orientation, std::initializer_list<QWidget*> widgets);
QToolButton* makeToolButton(const QString& text, const QString& name);
/// With no margins. A null entry is a stretch.
QHBoxLayout* makeRow(std::initializer_list<QWidget*> widgets, int spacing = 6);
/// A label whose "&" gives `buddy` a shortcut.
QLabel* makeBuddyLabel(const QString& text, QWidget* buddy);

/// One line of plain text that shortens itself to the room that it gets.
class ElidedLabel : public QLabel
{
public:
    explicit ElidedLabel(const char* role = "");
    void show(const QString& text);

    QSize minimumSizeHint() const override { return {20, QLabel::minimumSizeHint().height()}; }

protected:
    void paintEvent(QPaintEvent* event) override;
};

/// A text box that calls `take` on Enter or on losing the focus. If `take` throws UsageError, the box turns red and
/// emits rejected().
class CheckedEdit : public QLineEdit
{
    Q_OBJECT

public:
    CheckedEdit(const QString& name, std::function<void(const std::string&)> take);

    /// Shows `text`, unless the user is typing in the box.
    void display(const QString& text);

signals:
    void rejected(const QString& reason);

private:
    void setProblem(const QString& reason);

    QString m_displayed;
};

/// A slider that moves between given stops: round values that are about evenly spaced on a log scale.
class StopSlider : public QSlider
{
    Q_OBJECT

public:
    explicit StopSlider(const QString& name);

    /// Ignored during a drag, so that the scale does not shift under the pointer while a trace loads.
    void display(std::vector<std::uint64_t> stops, std::uint64_t value);

signals:
    void moved(std::uint64_t value, bool isMoving);

private:
    std::vector<std::uint64_t> m_stops{1};
};

} // namespace cachescope
