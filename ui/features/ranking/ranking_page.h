#pragma once

#include "engine/features/ranking/ranking.h"
#include "ui/common/widgets.h"
#include "ui/state/document.h"

#include <QStandardItemModel>

namespace cachescope {

/// Every policy at capacity A, the fewest misses first, above the curves of those that are ticked.
class RankingPage : public QWidget
{
public:
    explicit RankingPage(Document& document);

    /// Once the ranking is complete, shows its best policies in place of those that the ranking before added.
    void plotTheBest();

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();
    void list(const Scene& scene, const Ranking& ranking);
    void addBest(const Ranking& ranking);

    Document& m_document;
    ElidedLabel* m_title;
    QTableView* m_table;
    QStandardItemModel* m_model;
    /// The policy of each row.
    std::vector<Policy> m_listed;
    std::vector<Policy> m_added;
    bool m_plotsTheBest = false;
    bool m_isListing = false;
};

} // namespace cachescope
