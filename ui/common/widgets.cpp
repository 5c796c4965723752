#include "ui/common/widgets.h"

#include "engine/curves/capacity_spec.h"

#include <QHeaderView>
#include <QPainter>
#include <QStyle>

namespace cachescope {

void restyle(QWidget* widget, const char* property, const QVariant& value)
{
    if (widget->property(property) == value)
        return;
    widget->setProperty(property, value);
    widget->style()->unpolish(widget);
    widget->style()->polish(widget);
    widget->update();
}

QFrame* makeCard()
{
    auto* card = new QFrame;
    card->setProperty("role", "card");
    return card;
}

QPushButton* makeLinkButton(const QString& text)
{
    auto* button = new QPushButton(text);
    button->setProperty("role", "link");
    button->setCursor(Qt::PointingHandCursor);
    return button;
}

QTableView* makeTable(const QString& name)
{
    auto* table = new QTableView;
    styleAsTable(table, name);
    return table;
}

void styleAsTable(QTableView* table, const QString& name)
{
    table->setAccessibleName(name);
    table->verticalHeader()->hide();
    table->verticalHeader()->setMinimumSectionSize(16);
    table->verticalHeader()->setDefaultSectionSize(table->fontMetrics().height() + 9);
    table->horizontalHeader()->setHighlightSections(false);
    table->horizontalHeader()->setSortIndicator(-1, Qt::DescendingOrder);
    table->horizontalHeader()->setSortIndicatorClearable(true);
    table->setSortingEnabled(true);
    table->setShowGrid(false);
    table->setWordWrap(false);
    table->setTabKeyNavigation(false);
    table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table->setSelectionBehavior(QAbstractItemView::SelectRows);
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    // Headers take no focus, so the keyboard needs another way to sort.
    table
        ->addAction("Sort by This Column", QKeySequence("Ctrl+Return"), table,
                    [table] {
                        const QHeaderView* header = table->horizontalHeader();
                        const int column = table->currentIndex().column();
                        const bool reverses = header->sortIndicatorSection() == column
                                              && header->sortIndicatorOrder() == Qt::DescendingOrder;
                        table->sortByColumn(column, reverses ? Qt::AscendingOrder : Qt::DescendingOrder);
                    })
        ->setShortcutContext(Qt::WidgetShortcut);
}

QSplitter* makeSplitter(Qt::Orientation orientation, std::initializer_list<QWidget*> widgets)
{
    auto* splitter = new QSplitter(orientation);
    splitter->setHandleWidth(cardGap);
    splitter->setChildrenCollapsible(false);
    for (QWidget* widget : widgets)
        splitter->addWidget(widget);
    // Any equal sizes give equal shares.
    splitter->setSizes(QList<int>(splitter->count(), 10'000));
    return splitter;
}

QToolButton* makeToolButton(const QString& text, const QString& name)
{
    auto* button = named(new QToolButton, name);
    button->setText(text);
    button->setToolTip(name);
    return button;
}

QHBoxLayout* makeRow(std::initializer_list<QWidget*> widgets, int spacing)
{
    auto* row = new QHBoxLayout;
    row->setContentsMargins({});
    row->setSpacing(spacing);
    for (QWidget* widget : widgets) {
        if (widget)
            row->addWidget(widget);
        else
            row->addStretch();
    }
    return row;
}

QLabel* makeBuddyLabel(const QString& text, QWidget* buddy)
{
    QLabel* label = plainLabel(text);
    label->setBuddy(buddy);
    label->setContentsMargins(0, 0, 2, 0);
    return label;
}

ElidedLabel::ElidedLabel(const char* role)
{
    setTextFormat(Qt::PlainText);
    setProperty("role", role);
}

void ElidedLabel::show(const QString& text)
{
    setText(text);
    setToolTip(plainToolTip(text));
}

void ElidedLabel::paintEvent(QPaintEvent*)
{
    QPainter(this).drawText(contentsRect(), Qt::AlignVCenter,
                            fontMetrics().elidedText(text(), Qt::ElideRight, contentsRect().width() + 1));
}

CheckedEdit::CheckedEdit(const QString& name, std::function<void(const std::string&)> take)
{
    setAccessibleName(name);
    connect(this, &QLineEdit::editingFinished, this, [this, take = std::move(take)] {
        if (!isModified())
            return;
        try {
            take(text().toStdString());
            setProblem({});
            setModified(false);
            if (!m_displayed.isNull())
                setText(m_displayed);
        } catch (const UsageError& error) {
            setProblem(asSentence(error.what()));
            emit rejected(asSentence(error.what()));
        }
    });
}

void CheckedEdit::display(const QString& text)
{
    // The user's edit stays while the box has the focus, and a rejected one until the displayed value changes.
    const bool isNew = std::exchange(m_displayed, text.isNull() ? "" : text) != text;
    if (isModified() && (hasFocus() || !isNew))
        return;
    setProblem({});
    if (text != this->text())
        setText(text);
}

void CheckedEdit::setProblem(const QString& reason)
{
    restyle(this, "invalid", !reason.isEmpty());
    setAccessibleDescription(reason);
}

StopSlider::StopSlider(const QString& name)
    : QSlider(Qt::Horizontal)
{
    setAccessibleName(name);
    setPageStep(8);
    const auto current = [this] { return m_stops.at(static_cast<std::size_t>(value())); };
    connect(this, &QSlider::valueChanged, this, [this, current] { emit moved(current(), true); });
    connect(this, &QSlider::sliderReleased, this, [this, current] { emit moved(current(), false); });
}

void StopSlider::display(std::vector<std::uint64_t> stops, std::uint64_t value)
{
    if (isSliderDown() || stops.empty())
        return;
    const QSignalBlocker quiet(this);
    m_stops = std::move(stops);
    setRange(0, static_cast<int>(m_stops.size()) - 1);
    setValue(static_cast<int>(nearestStop(m_stops, static_cast<double>(value))));
}

} // namespace cachescope
