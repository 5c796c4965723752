#include "ui/features/hot_spots/hot_spots_page.h"

#include "engine/core/humanize.h"

#include <QHeaderView>

namespace cachescope {
namespace {

constexpr int sortRole = Qt::UserRole;
constexpr int idRole = Qt::UserRole + 1;

QStandardItem* keyItem(const std::string& name)
{
    auto* item = new QStandardItem(toQt(name));
    item->setData(item->text(), sortRole);
    item->setToolTip(plainToolTip(item->text().left(1000)));
    return item;
}

QStandardItem* numberItem(const std::string& text, double value)
{
    auto* item = new QStandardItem(toQt(text));
    item->setData(value, sortRole);
    item->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
    return item;
}

QStandardItem* countItem(std::uint64_t count)
{
    return numberItem(groupedDigits(count), static_cast<double>(count));
}

QStandardItem* shareItem(double share, int decimals = 1)
{
    return numberItem(percent(share, decimals), share);
}

void sortAgain(QTableView* table)
{
    const QHeaderView* header = table->horizontalHeader();
    if (header->sortIndicatorSection() >= 0)
        table->model()->sort(header->sortIndicatorSection(), header->sortIndicatorOrder());
}

} // namespace

HotSpotsPage::HotSpotsPage(Document& document)
    : m_document(document)
    , m_tree(new KeyGroupTree)
    , m_listsKeys(makeToolButton("Single keys", "List single keys, not groups"))
{
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(8);
    m_keys = addListing("Hot spots", {"Key", "Accesses", "LRU misses", "Miss rate", "Of all misses"}, 3);
    m_companions = addListing("Used together", {"Key", "Lift", "Confidence", "Support", "Windows"}, 2);
    addTree();
    connect(m_keys.table->selectionModel(), &QItemSelectionModel::selectionChanged, this,
            &HotSpotsPage::followSelection);
    connect(&document, &Document::changed, this, &HotSpotsPage::refresh);
}

void HotSpotsPage::addTree()
{
    auto* inside = static_cast<QVBoxLayout*>(m_keys.table->parentWidget()->layout());
    inside->insertLayout(0, makeRow({m_keys.title, nullptr, m_listsKeys}));
    inside->addWidget(m_tree);
    m_keys.table->hide();
    m_listsKeys->setCheckable(true);
    connect(m_listsKeys, &QToolButton::toggled, this, [this](bool listsKeys) {
        m_keys.table->setVisible(listsKeys);
        m_tree->setVisible(!listsKeys);
        followSelection();
        refresh();
    });
    connect(m_tree, &QTreeWidget::currentItemChanged, this, &HotSpotsPage::followSelection);
}

std::optional<std::pair<KeyId, QString>> HotSpotsPage::selectedKey() const
{
    if (const KeyGroup* group = m_tree->selectedGroup(); group && !m_listsKeys->isChecked())
        return std::pair(group->hottest, toQt(group->nameOfHottest));
    const QModelIndex row = m_keys.table->selectionModel()->selectedRows().value(0);
    return row.isValid() ? std::optional(std::pair<KeyId, QString>(row.data(idRole).toUInt(), row.data().toString()))
                         : std::nullopt;
}

void HotSpotsPage::followSelection()
{
    if (const auto key = selectedKey())
        m_document.editView([id = key->first](View& view) { view.companionsOf = id; });
}

HotSpotsPage::Listing HotSpotsPage::addListing(const QString& name, const QStringList& headers, int stretch)
{
    const Listing listing{new ElidedLabel("title"), plainLabel({}, "muted"), makeTable(name),
                          new QStandardItemModel(this)};
    listing.note->setWordWrap(true);
    listing.model->setHorizontalHeaderLabels(headers);
    listing.model->setSortRole(sortRole);
    for (int i = 0; i < headers.size(); ++i)
        listing.model->horizontalHeaderItem(i)->setTextAlignment(Qt::AlignVCenter
                                                                 | (i == 0 ? Qt::AlignLeft : Qt::AlignRight));
    listing.table->setModel(listing.model);
    listing.table->setTextElideMode(Qt::ElideMiddle);
    listing.table->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
    QFrame* card = makeCard();
    auto* inside = new QVBoxLayout(card);
    inside->setSpacing(3);
    for (QWidget* widget : std::initializer_list<QWidget*>{listing.title, listing.note, listing.table})
        inside->addWidget(widget);
    static_cast<QVBoxLayout*>(layout())->addWidget(card, stretch);
    return listing;
}

void HotSpotsPage::showEvent(QShowEvent*)
{
    refresh();
}

void HotSpotsPage::refresh()
{
    const auto scene = m_document.scene();
    if (!scene || !isVisible())
        return;
    const QString waiting =
        ChartContext{*scene, m_document.chartOptions(), Theme::current()}.waitingText(hotSpotsTopic);
    const auto spots = hotSpotsIn(scene->first());
    // The list's own capacity, which lags the slider while a new one is computed.
    const Capacity capacity = spots ? spots->capacity : scene->resolved().capacities[0];
    m_keys.title->show("Hot spots at " + toQt(scene->describe(capacity)) + toQt(scene->first().mention(" in ")));
    const QString listed =
        QString("The %1 %2s with most LRU misses and the %1 with most accesses%3.")
            .arg(hotKeysListed)
            .arg(toQt(scene->info().itemName()), scene->info().sampling().isActive() ? ", among those sampled" : "");
    const QString grouped = QString("LRU's misses by volume, address range, folder or key prefix%1.")
                                .arg(scene->info().sampling().isActive() ? ", among the sampled keys" : "");
    m_keys.note->setText(spots ? (m_listsKeys->isChecked() ? listed : grouped) : waiting);
    // The tree points into the older hot spots until it is listed anew.
    if (const auto older = std::exchange(m_listedKeys, spots); older != spots) {
        listKeys(*scene);
        m_tree->list(spots ? &spots->groups : nullptr);
        QMetaObject::invokeMethod(this, &HotSpotsPage::followSelection, Qt::QueuedConnection);
    }

    const auto key = selectedKey();
    const auto companions = key && key->first == scene->view().companionsOf ? companionsIn(scene->first()) : nullptr;
    m_companions.title->show(key ? "Used together with " + key->second : "Used together");
    // An empty table would only take room from the one above.
    m_companions.table->setVisible(!companions || !companions->ranked.empty());
    static_cast<QVBoxLayout*>(layout())->setStretch(1, m_companions.table->isHidden() ? 0 : 2);
    if (m_companions.table->isHidden())
        m_companions.note->setText("No other hot key is used near it more than once.");
    else if (companions)
        m_companions.note->setText(
            QString("Hot keys in the same windows of %1 accesses: candidates for prefetching or placing side by side. "
                    "Lift is how many times more often than by chance; confidence is the share of the selected key's "
                    "windows.")
                .arg(toQt(groupedDigits(companions->accessesPerWindow))));
    else
        m_companions.note->setText(waiting);
    if (std::exchange(m_listedCompanions, companions) != companions)
        listCompanions();
}

void HotSpotsPage::listKeys(const Scene& scene)
{
    const std::optional<KeyId> chosen = scene.view().companionsOf;
    const QSignalBlocker quiet(m_keys.table->selectionModel());
    m_keys.table->selectionModel()->clear();
    m_keys.model->removeRows(0, m_keys.model->rowCount());
    if (!m_listedKeys)
        return;
    for (const HotKey& key : m_listedKeys->keys) {
        QStandardItem* name = keyItem(key.name);
        name->setData(key.id, idRole);
        m_keys.model->appendRow({name, countItem(key.accesses), countItem(key.misses), shareItem(key.missRate()),
                                 shareItem(m_listedKeys->shareOfMisses(key), 2)});
        if (key.id == chosen)
            m_keys.table->setCurrentIndex(name->index());
    }
    sortAgain(m_keys.table);
    if (!m_keys.table->currentIndex().isValid())
        m_keys.table->setCurrentIndex(m_keys.model->index(0, 0));
}

void HotSpotsPage::listCompanions()
{
    m_companions.model->removeRows(0, m_companions.model->rowCount());
    if (!m_listedCompanions)
        return;
    for (const Companion& other : m_listedCompanions->ranked)
        m_companions.model->appendRow({keyItem(other.name), numberItem(significant(other.lift, 3) + "×", other.lift),
                                       shareItem(other.confidence), shareItem(other.support, 2),
                                       countItem(other.together)});
    sortAgain(m_companions.table);
}

} // namespace cachescope
