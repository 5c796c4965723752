#include "ui/panels/policy_table_view.h"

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
        QStyledItemDelegate::paint(painter, option, index);
        if (!index.data(PolicyModel::HasBarRole).toBool())
            return;
        QRectF bar(option.rect.left() + 8, option.rect.bottom() - 2, option.rect.width() - 11, 3);
        painter->fillRect(bar, Theme::current().grid);
        bar.setWidth(bar.width() * index.data(PolicyModel::ValueRole).toDouble());
        painter->fillRect(bar, index.data(PolicyModel::ColorRole).value<QColor>());
    }

protected:
    void initStyleOption(QStyleOptionViewItem* option, const QModelIndex& index) const override
    {
        option->decorationSize = {9, 9};
        QStyledItemDelegate::initStyleOption(option, index);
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
    table->setColumnWidth(0, std::min(nameWidth, table->fontMetrics().horizontalAdvance('0') * 18) + checkBoxAndSwatch);
    table->setFixedHeight(table->horizontalHeader()->sizeHint().height()
                          + model->rowCount() * table->verticalHeader()->defaultSectionSize() + 2);
}

} // namespace cachescope
