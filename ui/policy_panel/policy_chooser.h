#pragma once

#include "ui/state/document.h"

#include <QDialog>
#include <QLineEdit>
#include <QTreeWidget>

namespace cachescope {

/// Every policy by family, with a line on when it wins, and a search. A tick shows the policy at once. The dialog
/// deletes itself.
class PolicyChooser : public QDialog
{
public:
    PolicyChooser(Document& document, QWidget* parent);

private:
    void addPolicy(const Policy& policy, QTreeWidgetItem* family);
    void filter(const QString& search);
    void refresh();

    Document& m_document;
    QLineEdit* m_search;
    QTreeWidget* m_tree;
    std::vector<std::pair<Policy, QTreeWidgetItem*>> m_items;
};

} // namespace cachescope
