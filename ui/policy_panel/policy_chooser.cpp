#include "ui/policy_panel/policy_chooser.h"

#include "ui/common/text.h"

#include <QDialogButtonBox>
#include <QHeaderView>
#include <QPushButton>
#include <QVBoxLayout>

namespace cachescope {

PolicyChooser::PolicyChooser(Document& document, QWidget* parent)
    : QDialog(parent)
    , m_document(document)
    , m_search(named(new QLineEdit, "Search policies"))
    , m_tree(named(new QTreeWidget, "All policies"))
{
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle("Policies");
    m_search->setPlaceholderText("Search by name or use, such as “scan”; Enter adds the first");
    m_tree->setColumnCount(2);
    m_tree->setHeaderHidden(true);
    m_tree->setRootIsDecorated(false);
    m_tree->setItemsExpandable(false);
    m_tree->header()->setSectionResizeMode(0, QHeaderView::ResizeToContents);
    std::map<PolicyFamily, std::vector<Policy>> families;
    for (const Policy& policy : allPolicies())
        families[policy.kind().family].push_back(policy);
    QFont bold = font();
    bold.setBold(true);
    for (const auto& [family, policies] : families) {
        auto* heading = new QTreeWidgetItem(m_tree, {toQt(titleOf(family))});
        heading->setFont(0, bold);
        heading->setFlags(Qt::ItemIsEnabled);
        heading->setFirstColumnSpanned(true);
        for (const Policy& policy : policies)
            addPolicy(policy, heading);
    }
    m_tree->expandAll();
    refresh();

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    buttons->button(QDialogButtonBox::Close)->setAutoDefault(false);
    auto* layout = new QVBoxLayout(this);
    for (QWidget* widget : std::initializer_list<QWidget*>{m_search, m_tree, buttons})
        layout->addWidget(widget);
    resize(fontMetrics().horizontalAdvance('0') * 72, std::min(parent->height() - 60, fontMetrics().height() * 48));

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(m_search, &QLineEdit::textChanged, this, &PolicyChooser::filter);
    connect(m_search, &QLineEdit::returnPressed, this, [this] {
        if (QTreeWidgetItem* item = m_tree->currentItem(); item && item->parent() && !m_search->text().isEmpty())
            item->setCheckState(0, Qt::Checked);
    });
    connect(m_tree, &QTreeWidget::itemChanged, this, [this](const QTreeWidgetItem* item) {
        for (const auto& entry : m_items) {
            if (entry.second == item)
                m_document.editView(
                    [&](View& view) { view.setShown(entry.first, item->checkState(0) == Qt::Checked); });
        }
    });
    connect(&document, &Document::changed, this, &PolicyChooser::refresh);
}

void PolicyChooser::addPolicy(const Policy& policy, QTreeWidgetItem* family)
{
    auto* item = new QTreeWidgetItem(family, {toQt(policy.title())});
    item->setForeground(1, Theme::current().mutedText);
    for (const int column : {0, 1})
        item->setToolTip(column, plainToolTip(toQt(policy.name() + ": " + policy.kind().explanation)));
    m_items.emplace_back(policy, item);
}

void PolicyChooser::filter(const QString& search)
{
    const QString wanted = search.trimmed();
    QTreeWidgetItem* best = nullptr;
    for (int family = 0; family < m_tree->topLevelItemCount(); ++family)
        m_tree->topLevelItem(family)->setHidden(true);
    for (const auto& [policy, item] : m_items) {
        const QString text = item->text(0) + ' ' + item->text(1) + ' ' + item->parent()->text(0) + ' '
                             + toQt(policy.name() + ' ' + policy.kind().explanation);
        item->setHidden(!text.contains(wanted, Qt::CaseInsensitive));
        if (item->isHidden())
            continue;
        item->parent()->setHidden(false);
        if (!item->isDisabled() && (!best || findPolicy(wanted.toStdString()) == policy))
            best = item;
    }
    m_tree->setCurrentItem(best);
}

void PolicyChooser::refresh()
{
    const QSignalBlocker quiet(m_tree);
    const auto scene = m_document.scene();
    for (const auto& [policy, item] : m_items) {
        const std::string reason = scene ? scene->resolved().circumstances.whyUnusable(policy) : "";
        item->setText(1, toQt(reason.empty() ? policy.kind().winsWhen : "It " + reason));
        item->setCheckState(0, m_document.view().shows(policy) ? Qt::Checked : Qt::Unchecked);
        item->setDisabled(!reason.empty());
    }
}

} // namespace cachescope
