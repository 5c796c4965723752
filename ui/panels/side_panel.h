#pragma once

#include "ui/common/widgets.h"
#include "ui/panels/policy_model.h"
#include "ui/panels/reading_controls.h"
#include "ui/panels/store_controls.h"

#include <QDialog>
#include <QPointer>
#include <QScrollArea>

namespace cachescope {

/// The reading controls, the two capacities, the policy table and the advice.
class SidePanel : public QScrollArea
{
    Q_OBJECT

public:
    explicit SidePanel(Document& document);

signals:
    void rankingRequested();

private:
    QLayout* makeCapacityRow(std::size_t marker);
    QLayout* makePolicyButtons();
    void tuneChosenPolicy();
    /// In place of the one that is open. The window stays usable beside it.
    void showAlone(QDialog* dialog);
    QLayout* makeAdviceRows();
    void takeLatencies();
    void refresh();

    Document& m_document;
    ReadingControls* m_reading;
    TtlControls* m_ttl;
    PolicyModel* m_model;
    PerMarker<StopSlider*> m_sliders{};
    PerMarker<CheckedEdit*> m_capacities{};
    std::array<QTableView*, 3> m_tables{};
    QPushButton* m_tune = nullptr;
    QPushButton* m_rank = nullptr;
    QPointer<QDialog> m_dialog;
    QLabel* m_note;
    QLabel* m_summary;
    CheckedEdit* m_target = nullptr;
    CheckedEdit* m_hitLatency = nullptr;
    CheckedEdit* m_missLatency = nullptr;
};

} // namespace cachescope
