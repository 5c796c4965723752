#pragma once

#include "ui/common/widgets.h"
#include "ui/panels/policy_model.h"
#include "ui/panels/reading_controls.h"
#include "ui/panels/store_controls.h"

#include <QScrollArea>

namespace cachescope {

/// The reading controls, the two capacities, the policy table and the advice.
class SidePanel : public QScrollArea
{
public:
    explicit SidePanel(Document& document);

private:
    QLayout* makeCapacityRow(std::size_t marker);
    QWidget* makePolicyChooser();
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
    QLabel* m_note;
    QLabel* m_summary;
    CheckedEdit* m_target = nullptr;
    CheckedEdit* m_hitLatency = nullptr;
    CheckedEdit* m_missLatency = nullptr;
};

} // namespace cachescope
