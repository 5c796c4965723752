#include "ui/features/ranking/ranking_page.h"

#include "engine/core/humanize.h"
#include "ui/tabs/chart_card.h"

#include <QHeaderView>
#include <QSplitter>

namespace cachescope {
namespace {

constexpr int policyColumn = 1;
constexpr int lastColumn = 5;

QStringList cellsOf(const Ranking::Entry& entry, const ResolvedView& resolved)
{
    const Metric metric = resolved.metric;
    const bool isNoOptimum = !entry.place && (resolved.unit == Unit::Bytes || metric == Metric::Bytes);
    const QString mark = entry.figure.isEstimate ? "≈" : "";
    const std::uint64_t misses = entry.figure.misses.in(metric);
    const double change = entry.againstLru.value_or(1) - 1;
    return {
        entry.place ? QString::number(*entry.place) : "–",
        toQt(entry.policy.title()),
        toQt(entry.figure.text(2)),
        mark + toQt(metric == Metric::Bytes ? shortBytes(Bytes(misses)) : groupedDigits(misses)),
        change == 0 ? "–" : mark + (change < 0 ? "−" : "+") + toQt(percent(std::abs(change), 1)),
        "    "
            + toQt(isNoOptimum ? "Knows the future, but is no optimum for mixed sizes" : entry.policy.kind().winsWhen)};
}

} // namespace

RankingPage::RankingPage(Document& document)
    : m_document(document)
    , m_title(named(new ElidedLabel("title"), "Ranking's title"))
    , m_table(makeTable("Ranking"))
    , m_model(new QStandardItemModel(this))
{
    m_model->setHorizontalHeaderLabels({"Rank", "Policy", "Hit rate", "Misses", "Against LRU", ""});
    m_model->horizontalHeaderItem(policyColumn)->setTextAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    for (const int figures : {0, 2, 3, 4})
        m_model->horizontalHeaderItem(figures)->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
    m_table->setModel(m_model);
    m_table->setSortingEnabled(false);
    m_table->horizontalHeader()->setStretchLastSection(true);
    int column = 0;
    for (const int digits : {6, 19, 10, 12, 13})
        m_table->setColumnWidth(column++, digits * fontMetrics().horizontalAdvance('0'));
    QFrame* card = makeCard();
    auto* inside = new QVBoxLayout(card);
    inside->addWidget(m_title);
    inside->addWidget(m_table);
    setLayout(makeRow({makeSplitter(Qt::Vertical, {card, new ChartCard(document, exhibitNamed("miss-rate-curve"))})}));

    connect(m_model, &QStandardItemModel::itemChanged, this, [this](const QStandardItem* item) {
        if (!m_isListing)
            m_document.editView(
                [&](View& view) { view.setShown(m_listed.at(item->row()), item->checkState() == Qt::Checked); });
    });
    connect(&document, &Document::changed, this, &RankingPage::refresh);
}

void RankingPage::plotTheBest()
{
    m_plotsTheBest = true;
    refresh();
}

void RankingPage::showEvent(QShowEvent*)
{
    refresh();
}

void RankingPage::refresh()
{
    const auto scene = m_document.scene();
    if (!scene || !isVisible())
        return;
    const Ranking ranking = rankingOf(scene->first());
    const QString where = toQt(scene->describe(scene->resolved().capacities[0]) + scene->first().mention(" on "));
    m_title->show(ranking.isComplete() ? QString("All %1 policies at %2").arg(ranking.policyCount).arg(where)
                                       : QString("Ranking at %1: %2 of %3 so far")
                                             .arg(where)
                                             .arg(ranking.entries.size())
                                             .arg(ranking.policyCount));
    list(*scene, ranking);
    if (ranking.isComplete() && std::exchange(m_plotsTheBest, false))
        QMetaObject::invokeMethod(
            this, [this, ranking] { addBest(ranking); }, Qt::QueuedConnection);
}

void RankingPage::list(const Scene& scene, const Ranking& ranking)
{
    m_isListing = true;
    m_listed.clear();
    m_model->setRowCount(static_cast<int>(ranking.entries.size()));
    for (const Ranking::Entry& entry : ranking.entries) {
        const auto row = static_cast<int>(m_listed.size());
        m_listed.push_back(entry.policy);
        const QStringList cells = cellsOf(entry, scene.resolved());
        for (int column = 0; column <= lastColumn; ++column) {
            QStandardItem* item = m_model->itemFromIndex(m_model->index(row, column));
            item->setText(cells[column]);
            item->setTextAlignment(Qt::AlignVCenter
                                   | (column == policyColumn || column == lastColumn ? Qt::AlignLeft : Qt::AlignRight));
            item->setForeground(entry.place && column != lastColumn ? Theme::current().text
                                                                    : Theme::current().mutedText);
        }
        m_model->item(row, policyColumn)->setCheckable(true);
        m_model->item(row, policyColumn)->setCheckState(scene.view().shows(entry.policy) ? Qt::Checked : Qt::Unchecked);
    }
    m_isListing = false;
}

void RankingPage::addBest(const Ranking& ranking)
{
    m_document.editView([&](View& view) {
        for (const Policy& policy : std::exchange(m_added, {}))
            view.setShown(policy, false);
        for (const Policy& policy : ranking.best(3)) {
            if (!view.shows(policy))
                m_added.push_back(policy);
            view.setShown(policy, true);
        }
    });
}

} // namespace cachescope
