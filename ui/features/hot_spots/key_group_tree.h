#pragma once

#include "engine/features/hot_spots/key_groups.h"

#include <QTreeWidget>

#include <set>

namespace cachescope {

/// Groups of keys with their shares of the misses.
class KeyGroupTree : public QTreeWidget
{
public:
    KeyGroupTree();

    /// The rows that were open or selected stay so; otherwise the first is selected. `all` must outlast the listing.
    void list(const KeyGroup* all);

    /// Null if no group is selected.
    const KeyGroup* selectedGroup() const;

private:
    /// Parts are listed only once their row is opened, since there may be thousands.
    void addParts(QTreeWidgetItem* parent, const KeyGroup& whole);

    const KeyGroup* m_all = nullptr;
    QHash<const QTreeWidgetItem*, const KeyGroup*> m_groups;
    std::set<std::string> m_open;
    std::string m_selected;
};

} // namespace cachescope
