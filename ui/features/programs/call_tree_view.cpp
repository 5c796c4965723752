#include "ui/features/programs/call_tree_view.h"

#include "engine/core/humanize.h"
#include "engine/features/programs/recording/short_names.h"
#include "ui/common/text.h"

#include <QHeaderView>

namespace cachescope {
namespace {

enum CallColumn : std::uint8_t {
    FunctionColumn,
    SiteColumn,
    CallsColumn,
    MissesColumn,
    ShareColumn,
    OwnColumn,
    CallColumns
};

} // namespace

CallTreeView::CallTreeView()
{
    setAccessibleName("Calls");
    setHeaderLabels({"Function", "Called at", "Calls", "Misses", "Share", "Its own"});
    headerItem()->setToolTip(MissesColumn, "With all that the function calls");
    headerItem()->setToolTip(OwnColumn, "The share of all misses that are in the function itself");
    setUniformRowHeights(true);
    setIndentation(12);
    setStyleSheet("QTreeView::item { padding: 2px 4px; }");
    setTextElideMode(Qt::ElideMiddle);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    header()->setSectionResizeMode(FunctionColumn, QHeaderView::Stretch);
    for (int column = CallsColumn; column < CallColumns; ++column)
        headerItem()->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
    connect(this, &QTreeWidget::currentItemChanged, this, &CallTreeView::lineChosen);
}

void CallTreeView::display(std::shared_ptr<const CallTree> tree, Level level)
{
    if (tree == m_tree && level == m_level)
        return;
    const QSignalBlocker blocker(this);
    clear();
    m_listed.clear();
    m_tree = std::move(tree);
    m_level = level;
    if (!m_tree)
        return;
    addRows(callRowsOf(*m_tree, level), invisibleRootItem());
    // The end of the costliest path that is open.
    QTreeWidgetItem* hottest = topLevelItem(0);
    while (hottest && hottest->isExpanded() && hottest->childCount() > 0)
        hottest = hottest->child(0);
    setCurrentItem(hottest);
}

const CallTreeView::Call* CallTreeView::selectedCall() const
{
    return currentItem() ? &m_listed.at(currentItem()->data(FunctionColumn, Qt::UserRole).toUInt()) : nullptr;
}

void CallTreeView::addRows(const std::vector<CallRow>& rows, QTreeWidgetItem* parent)
{
    const MissCounts& all = m_tree->nodes.empty() ? MissCounts() : m_tree->nodes.front().counts[m_level];
    for (const CallRow& row : rows) {
        const bool hasSite = parent != invisibleRootItem();
        auto* item =
            new QTreeWidgetItem(parent, {toQt(shortName(row.entry->name)), hasSite ? toQt(row.site->location()) : "",
                                         toQt(groupedDigits(row.calls)), toQt(groupedDigits(row.counts.misses())),
                                         toQt(percent(all.shareOfMisses(row.counts.misses()))),
                                         toQt(percent(all.shareOfMisses(row.ownMisses)))});
        item->setToolTip(FunctionColumn, plainToolTip(toQt(row.entry->name).left(1000)));
        item->setData(FunctionColumn, Qt::UserRole, static_cast<unsigned>(m_listed.size()));
        m_listed.push_back({hasSite ? row.site : row.entry, row.counts});
        for (int column = CallsColumn; column < CallColumns; ++column)
            item->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
        QFont font = this->font();
        font.setItalic(!row.isOwn);
        item->setFont(FunctionColumn, font);
        addRows(row.callees, item);
        item->setExpanded(row.isOpen);
    }
}

} // namespace cachescope
