#pragma once

#include "engine/features/hot_spots/companions.h"
#include "ui/common/widgets.h"
#include "ui/features/hot_spots/key_group_tree.h"
#include "ui/state/document.h"

#include <QStandardItemModel>

namespace cachescope {

/// The misses by group of keys, or the keys with most misses and most accesses; and what is used together with the
/// selected one.
class HotSpotsPage : public QWidget
{
public:
    explicit HotSpotsPage(Document& document);

protected:
    void showEvent(QShowEvent* event) override;

private:
    struct Listing
    {
        ElidedLabel* title;
        QLabel* note;
        QTableView* table;
        QStandardItemModel* model;
    };

    Listing addListing(const QString& name, const QStringList& headers, int stretch);
    void addTree();
    /// The selected key's id and name. A selected group stands for its key with most misses.
    std::optional<std::pair<KeyId, QString>> selectedKey() const;
    void followSelection();
    void refresh();
    void listKeys(const Scene& scene);
    void listCompanions();

    Document& m_document;
    Listing m_keys{};
    Listing m_companions{};
    KeyGroupTree* m_tree;
    QToolButton* m_listsKeys;
    std::shared_ptr<const HotSpots> m_listedKeys;
    std::shared_ptr<const Companions> m_listedCompanions;
};

} // namespace cachescope
