#include "ui/policy_panel/gains_view.h"

#include "engine/features/policy_panel/gains.h"
#include "ui/common/widgets.h"
#include "ui/policy_panel/policy_table_view.h"

#include <QHeaderView>

namespace cachescope {

GainsView::GainsView()
    : m_model(new QStandardItemModel(this))
{
    styleAsTable(this, "Gains");
    m_model->setHorizontalHeaderLabels({"", "Misses", "Change"});
    for (int column = 0; column < m_model->columnCount(); ++column)
        m_model->horizontalHeaderItem(column)->setTextAlignment(Qt::AlignVCenter
                                                                | (column < 2 ? Qt::AlignLeft : Qt::AlignRight));
    setModel(m_model);
    setSortingEnabled(false);
    setSelectionMode(NoSelection);
    setItemDelegate(makeBarDelegate(this));
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setTextElideMode(Qt::ElideMiddle);
    setToolTip("Select a row of the table above to start from that policy");
    horizontalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    horizontalHeader()->setSectionResizeMode(1, QHeaderView::Stretch);
    setColumnWidth(0, fontMetrics().horizontalAdvance('0') * 23);
    setColumnWidth(2, fontMetrics().horizontalAdvance('0') * 9);
}

void GainsView::resizeEvent(QResizeEvent* event)
{
    QTableView::resizeEvent(event);
    verticalHeader()->setDefaultSectionSize(viewport()->height() / std::max(1, m_model->rowCount()));
}

void GainsView::refresh(const ChartContext& context)
{
    const std::optional<Policy> current = context.chosenPolicy();
    const std::vector<Gain> gains = current ? gainsOver(context.scene, *current) : std::vector<Gain>();
    const auto rows = static_cast<int>(gains.size());
    double worst = 0;
    for (const Gain& gain : gains)
        worst = std::max(worst, gain.figure ? 1 - gain.figure->hitRate : 0);
    const Metric metric = context.scene.resolved().metric;
    m_model->setHeaderData(1, Qt::Horizontal, metric == Metric::Bytes ? "Missed" : "Misses");
    m_model->setRowCount(rows);
    const PolicyPens pens = context.pens();
    for (int row = 0; row < rows; ++row) {
        const Gain& gain = gains[row];
        const QStringList cells{toQt(gain.action), gain.figure ? missesText(*gain.figure, metric) : "…",
                                gain.change ? toQt(gain.change->ratioText()) : ""};
        for (int column = 0; column < cells.size(); ++column) {
            QStandardItem* item = m_model->itemFromIndex(m_model->index(row, column));
            item->setText(cells[column]);
            item->setTextAlignment(m_model->horizontalHeaderItem(column)->textAlignment());
            item->setForeground(gain.isBound ? context.theme.mutedText : context.theme.text);
        }
        m_model->item(row, 1)->setData(gain.figure && worst > 0 ? (1 - gain.figure->hitRate) / worst : 0,
                                       PolicyModel::BarRole);
        m_model->item(row, 1)->setData(gain.policy ? pens.color(*gain.policy) : context.theme.firstUse,
                                       PolicyModel::ColorRole);
    }
    const int header = horizontalHeader()->sizeHint().height() + 2;
    setMinimumHeight(header + rows * (fontMetrics().height() + 7));
    setMaximumHeight(header + rows * 3 * fontMetrics().height());
}

} // namespace cachescope
