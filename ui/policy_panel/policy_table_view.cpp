#include "ui/policy_panel/policy_table_view.h"

#include "ui/common/widgets.h"

#include <QHeaderView>
#include <QPainter>
#include <QSortFilterProxyModel>
#include <QStyledItemDelegate>

namespace cachescope {
namespace {

class BarDelegate : public QStyledItemDelegate
{
public:
    BarDelegate(bool hasCheckBoxes, QObject* parent)
        : QStyledItemDelegate(parent)
        , m_hasCheckBoxes(hasCheckBoxes)
    {
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override
    {
        if (const QVariant share = index.data(PolicyModel::BarRole); share.isValid()) {
            // The style would paint the selection over the bar.
            QStyleOptionViewItem plain = option;
            if (plain.state.testFlag(QStyle::State_Selected))
                painter->fillRect(option.rect, blend(Theme::current().surface, Theme::current().accent, 0.13));
            plain.state.setFlag(QStyle::State_Selected, false);
            const int inset = std::max(3, (option.rect.height() - option.fontMetrics.height() - 10) / 2);
            QRectF bar = option.rect.adjusted(2, inset, -1, -inset);
            bar.setWidth(bar.width() * share.toDouble());
            painter->fillRect(bar, withAlpha(index.data(PolicyModel::ColorRole).value<QColor>(), 0.33));
            return QStyledItemDelegate::paint(painter, plain, index);
        }
        QStyledItemDelegate::paint(painter, option, index);
    }

protected:
    void initStyleOption(QStyleOptionViewItem* option, const QModelIndex& index) const override
    {
        option->decorationSize = {9, 9};
        QStyledItemDelegate::initStyleOption(option, index);
        // The end of a bar must not be hidden behind its number.
        if (index.data(PolicyModel::BarRole).isValid()) {
            option->displayAlignment = Qt::AlignLeft | Qt::AlignVCenter;
            option->text.prepend(' ');
        }
        option->features.setFlag(QStyleOptionViewItem::HasCheckIndicator, m_hasCheckBoxes && index.column() == 0);
    }

    bool editorEvent(QEvent* event, QAbstractItemModel* model, const QStyleOptionViewItem& option,
                     const QModelIndex& index) override
    {
        return m_hasCheckBoxes && QStyledItemDelegate::editorEvent(event, model, option, index);
    }

private:
    bool m_hasCheckBoxes;
};

} // namespace

QAbstractItemDelegate* makeBarDelegate(QObject* parent)
{
    return new BarDelegate(false, parent);
}

QTableView* makePolicyTable(PolicyModel* model, const QString& name, bool isMain)
{
    QTableView* table = makeTable(name);
    auto* sorted = new QSortFilterProxyModel(table);
    sorted->setSourceModel(model);
    sorted->setSortRole(PolicyModel::SortRole);
    if (!isMain) {
        sorted->setFilterRole(PolicyModel::IsShownRole);
        sorted->setFilterFixedString("true");
    }
    table->setModel(sorted);
    table->setItemDelegate(new BarDelegate(isMain, table));
    table->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    table->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    table->setAutoScroll(false);
    table->setTextElideMode(Qt::ElideMiddle);
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Fixed);
    const int digit = table->fontMetrics().horizontalAdvance('0');
    for (const auto& [column, digits] :
         {std::pair{PolicyColumn::Gap, 8}, {PolicyColumn::HitAtA, 9}, {PolicyColumn::HitAtB, 9}}) {
        table->horizontalHeader()->setSectionResizeMode(static_cast<int>(column), QHeaderView::Fixed);
        table->setColumnWidth(static_cast<int>(column), digit * digits);
    }
    return table;
}

void showColumns(QTableView* table, const std::vector<PolicyColumn>& columns)
{
    table->setVisible(!columns.empty());
    if (columns.empty())
        return;
    const QAbstractItemModel* model = table->model();
    for (int column = 0; column < model->columnCount(); ++column) {
        const bool isHidden =
            std::find(columns.begin(), columns.end(), static_cast<PolicyColumn>(column)) == columns.end();
        if (isHidden != table->isColumnHidden(column))
            table->setColumnHidden(column, isHidden);
    }
    int nameWidth = 0;
    for (int row = 0; row < model->rowCount(); ++row)
        nameWidth = std::max(nameWidth, table->fontMetrics().horizontalAdvance(model->index(row, 0).data().toString()));
    constexpr int checkBoxAndSwatch = 46;
    table->setColumnWidth(0, std::min(nameWidth, table->fontMetrics().horizontalAdvance('0') * 14) + checkBoxAndSwatch);
    table->setFixedHeight(table->horizontalHeader()->sizeHint().height()
                          + model->rowCount() * table->verticalHeader()->defaultSectionSize() + 2);
}

} // namespace cachescope
