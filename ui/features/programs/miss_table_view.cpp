#include "ui/features/programs/miss_table_view.h"

#include "ui/common/widgets.h"

#include <QHeaderView>
#include <QPainter>
#include <QScopedValueRollback>
#include <QStyledItemDelegate>

#include <numeric>

namespace cachescope {
namespace {

constexpr int orderRole = Qt::UserRole;
constexpr int rowRole = Qt::UserRole + 1;
constexpr int barMargin = 8;

std::size_t rowOf(const QModelIndex& index)
{
    return index.siblingAtColumn(0).data(rowRole).toULongLong();
}

class ClassBarDelegate : public QStyledItemDelegate
{
public:
    ClassBarDelegate(const MissTable& table, QObject* parent)
        : QStyledItemDelegate(parent)
        , m_table(table)
    {
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override
    {
        QStyledItemDelegate::paint(painter, option, index);
        if (static_cast<std::size_t>(index.column()) < m_table.columns.size())
            return;
        painter->save();
        m_table.rows.at(rowOf(index))
            .bars.paint(*painter, option.rect.adjusted(barMargin, 3, -2, -3), Theme::current());
        painter->restore();
    }

private:
    const MissTable& m_table;
};

/// The last section's title is the bars' legend.
class LegendHeader : public QHeaderView
{
public:
    LegendHeader()
        : QHeaderView(Qt::Horizontal)
    {
        setHighlightSections(false);
    }

protected:
    void paintSection(QPainter* painter, const QRect& rect, int section) const override
    {
        painter->save();
        QHeaderView::paintSection(painter, rect, section);
        painter->restore();
        if (section == count() - 1)
            paintClassLegend(*painter, rect.adjusted(barMargin, 0, 0, 0), Theme::current());
    }
};

} // namespace

MissTableView::MissTableView(const QString& name, Header header)
    : m_header(header)
    , m_model(new QStandardItemModel(this))
{
    styleAsTable(this, name);
    if (header == Header::WithLegend) {
        setSortingEnabled(false);
        setHorizontalHeader(new LegendHeader);
        setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    }
    m_model->setSortRole(orderRole);
    setModel(m_model);
    setItemDelegate(new ClassBarDelegate(m_table, this));
    setTextElideMode(Qt::ElideMiddle);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    horizontalHeader()->setStretchLastSection(true);
    horizontalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this, [this](const QItemSelection& selected) {
        if (!m_isUpdating && !selected.isEmpty())
            emit rowChosen(rowOf(selected.front().topLeft()));
    });
}

void MissTableView::display(MissTable table)
{
    const QScopedValueRollback updating(m_isUpdating, true);
    m_model->clear();
    m_table = std::move(table);
    m_widths.clear();
    const auto alignmentOf = [](const MissTable::Column& column) {
        return Qt::AlignVCenter | (column.isText ? Qt::AlignLeft : Qt::AlignRight);
    };
    for (const MissTable::Column& column : m_table.columns) {
        auto* title = new QStandardItem(column.title);
        title->setTextAlignment(alignmentOf(column));
        m_model->setHorizontalHeaderItem(static_cast<int>(m_widths.size()), title);
        m_widths.push_back(fontMetrics().horizontalAdvance(column.title));
    }
    if (!m_table.columns.empty() && m_table.hasBars())
        m_model->setHorizontalHeaderItem(m_model->columnCount(),
                                         new QStandardItem(m_header == Header::WithLegend ? "" : "Classes"));
    for (const MissTable::Row& row : m_table.rows) {
        QList<QStandardItem*> items;
        for (const MissTable::Cell& cell : row.cells) {
            const MissTable::Column& column = m_table.columns[items.size()];
            // Only the top rows set the widths, since they are the ones that people read.
            if (m_model->rowCount() < 20)
                m_widths[items.size()] =
                    std::max(m_widths[items.size()], fontMetrics().horizontalAdvance(cell.text.left(60)));
            items.append(new QStandardItem(cell.text));
            items.back()->setData(column.isText ? QVariant(cell.text) : QVariant(cell.value), orderRole);
            items.back()->setTextAlignment(alignmentOf(column));
            items.back()->setToolTip(
                column.isText ? plainToolTip((cell.whole.isEmpty() ? cell.text : cell.whole).left(1000)) : "");
        }
        items.front()->setData(m_model->rowCount(), rowRole);
        if (m_table.hasBars()) {
            items.append(new QStandardItem);
            items.back()->setData(static_cast<double>(row.bars.counts.back().conflict), orderRole);
            items.back()->setToolTip(row.bars.description());
            items.back()->setAccessibleText(row.bars.description());
        }
        m_model->appendRow(items);
    }
    horizontalHeader()->setSortIndicator(-1, Qt::DescendingOrder);
    fitColumns();
}

void MissTableView::choose(std::optional<std::size_t> row)
{
    const QScopedValueRollback updating(m_isUpdating, true);
    const QModelIndexList found =
        row ? m_model->match(m_model->index(0, 0), rowRole, static_cast<int>(*row)) : QModelIndexList();
    if (found.isEmpty())
        clearSelection();
    else if (!selectionModel()->isRowSelected(found.front().row()))
        selectRow(found.front().row());
}

int MissTableView::heightForRows(int rows) const
{
    return fontMetrics().height() + 10 + rows * verticalHeader()->defaultSectionSize();
}

void MissTableView::resizeEvent(QResizeEvent* event)
{
    QTableView::resizeEvent(event);
    fitColumns();
}

void MissTableView::fitColumns()
{
    constexpr int padding = 12;
    const double bars =
        m_header == Header::WithLegend ? classLegendWidth(font()) + barMargin : viewport()->width() * 0.2;
    const double spare = m_table.hasBars() ? 0
                                           : (viewport()->width() - std::reduce(m_widths.begin(), m_widths.end()))
                                                 / static_cast<double>(m_widths.size());
    std::vector<double> wanted;
    for (const int width : m_widths)
        wanted.push_back(width + std::max<double>(padding, spare));
    const std::vector<double> widths =
        m_table.fittedWidths(wanted, viewport()->width() - (m_table.hasBars() ? bars : 0));
    for (std::size_t column = 0; column < widths.size(); ++column)
        setColumnWidth(static_cast<int>(column), static_cast<int>(widths[column]));
}

} // namespace cachescope
