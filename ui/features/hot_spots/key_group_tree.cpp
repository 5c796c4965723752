#include "ui/features/hot_spots/key_group_tree.h"

#include "engine/core/humanize.h"
#include "ui/common/text.h"
#include "ui/policy_panel/policy_table_view.h"

#include <QHeaderView>

namespace cachescope {
namespace {

constexpr int shareColumn = 5;

/// Within a folder or a prefix, only what follows it.
QString shortNameOf(const KeyGroup& part, const KeyGroup& whole)
{
    const QString name = toQt(part.name);
    const QString prefix = toQt(whole.name).chopped(1);
    return whole.name.ends_with("…") && name.startsWith(prefix) && name != prefix ? name.mid(prefix.size()) : name;
}

} // namespace

KeyGroupTree::KeyGroupTree()
{
    setAccessibleName("Hot groups");
    setHeaderLabels({"Group", "Keys", "Accesses", "LRU misses", "Miss rate", "Of all misses"});
    for (int column = 1; column < shareColumn; ++column)
        headerItem()->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(0, QHeaderView::Stretch);
    header()->setDefaultSectionSize(fontMetrics().horizontalAdvance('0') * 12);
    setColumnWidth(shareColumn, fontMetrics().horizontalAdvance('0') * 16);
    setItemDelegateForColumn(shareColumn, makeBarDelegate(this));
    setTextElideMode(Qt::ElideMiddle);
    setUniformRowHeights(true);
    connect(this, &QTreeWidget::itemExpanded, this, [this](QTreeWidgetItem* item) {
        m_open.insert(m_groups.value(item)->name);
        addParts(item, *m_groups.value(item));
    });
    connect(this, &QTreeWidget::itemCollapsed, this,
            [this](const QTreeWidgetItem* item) { m_open.erase(m_groups.value(item)->name); });
}

void KeyGroupTree::list(const KeyGroup* all)
{
    const QSignalBlocker quiet(this);
    m_selected = currentItem() ? selectedGroup()->name : m_selected;
    clear();
    m_groups.clear();
    m_all = all;
    if (!all || all->parts.empty())
        return;
    addParts(invisibleRootItem(), *all);
    if (currentItem())
        return;
    setCurrentItem(topLevelItem(0));
    addParts(topLevelItem(0), all->parts.front());
    topLevelItem(0)->setExpanded(true);
    m_open.insert(all->parts.front().name);
}

const KeyGroup* KeyGroupTree::selectedGroup() const
{
    return m_groups.value(currentItem());
}

void KeyGroupTree::addParts(QTreeWidgetItem* parent, const KeyGroup& whole)
{
    if (parent->childCount() > 0)
        return;
    for (const KeyGroup& group : whole.parts) {
        const double share = shareOf({group.misses, 0}, {m_all->misses, 0}, Metric::Requests);
        const double missRate = shareOf({group.misses, 0}, {group.accesses, 0}, Metric::Requests);
        auto* item =
            new QTreeWidgetItem(parent, {shortNameOf(group, whole), toQt(groupedDigits(group.keys)),
                                         toQt(groupedDigits(group.accesses)), toQt(groupedDigits(group.misses)),
                                         toQt(percent(missRate)), toQt(percent(share, share < 0.01 ? 2 : 1))});
        m_groups.insert(item, &group);
        for (int column = 1; column < shareColumn; ++column)
            item->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
        item->setToolTip(0, plainToolTip(toQt(group.name).left(1000)));
        item->setData(shareColumn, PolicyModel::BarRole, share);
        item->setData(shareColumn, PolicyModel::ColorRole, Theme::current().miss);
        if (group.name == m_selected && !currentItem())
            setCurrentItem(item);
        if (group.parts.empty())
            continue;
        item->setChildIndicatorPolicy(QTreeWidgetItem::ShowIndicator);
        if (m_open.contains(group.name)) {
            addParts(item, group);
            item->setExpanded(true);
        }
    }
}

} // namespace cachescope
