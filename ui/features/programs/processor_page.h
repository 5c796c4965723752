#pragma once

#include "engine/features/programs/diagnoses.h"
#include "ui/features/programs/miss_table_view.h"
#include "ui/features/programs/source_card.h"
#include "ui/state/document.h"

#include <QStackedWidget>

namespace cachescope {

class CallTreeView;
class FindingCard;
class LevelsCard;

/// A memory trace in a real processor's caches: the findings first, and then who misses at each level.
class ProcessorPage : public QWidget
{
public:
    explicit ProcessorPage(Document& document);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QWidget* makeListCard();
    QToolButton* makeListButton(const QString& text, const QString& name, Listing listing, Grouping grouping = {});
    void choose(const std::function<void(ProcessorChoice&)>& edit);
    void refresh();
    void showWaiting(const QString& text);
    /// What the user has chosen, if that can be had. Else the findings, if there are any.
    Listing listingFor(const ProcessorChoice& choice) const;
    void showListButtons();
    void showRows(bool areNew);
    void showDiagnoses(bool areNew);
    void showCalls(const ChartContext& context);
    void showSelection();
    void showListRemark(const QString& remark);

    Document& m_document;
    QLabel* m_advice;
    LevelsCard* m_levels;
    QFrame* m_listCard = nullptr;
    ElidedLabel* m_listTitle;
    QToolButton* m_findingsButton = nullptr;
    PerGrouping<QToolButton*> m_groupingButtons{};
    QToolButton* m_callsButton = nullptr;
    QLabel* m_listRemark;
    MissTableView* m_findings;
    MissTableView* m_culprits;
    CallTreeView* m_calls;
    SourceCard* m_source;
    FindingCard* m_finding;
    /// The selected finding, or the two charts.
    QStackedWidget* m_details;

    std::optional<ProcessorFindings> m_shown;
    std::optional<Diagnoses> m_diagnoses;
    Listing m_listing = Listing::Rows;
    std::vector<CulpritRow> m_rows;
    std::size_t m_selectedFinding = 0;
};

} // namespace cachescope
