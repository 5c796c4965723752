#pragma once

#include "ui/common/widgets.h"
#include "ui/policy_panel/gains_view.h"
#include "ui/policy_panel/policy_model.h"
#include "ui/policy_panel/reading_controls.h"

#include <QDialog>
#include <QPointer>
#include <QScrollArea>

namespace cachescope {

/// How big, which policy, and what that would gain; below them, how the trace is read.
class SidePanel : public QScrollArea
{
    Q_OBJECT

public:
    explicit SidePanel(Document& document);

    /// What must be computed while the panel is shown.
    static Topics topics();

signals:
    void rankingRequested();

protected:
    void resizeEvent(QResizeEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void followPointerAndSelection();
    QLayout* makeCapacityRow(std::size_t marker);
    QLayout* makePolicyButtons();
    void tuneChosenPolicy();
    /// Shows the dialog in place of any that the panel has opened before. The window stays usable beside it.
    void showAlone(QDialog* dialog);
    QLayout* makeTargetRow();
    QLayout* makeLatencyRow();
    void takeLatencies();
    void refresh();

    Document& m_document;
    ReadingControls* m_reading;

    PolicyModel* m_model;
    PerMarker<StopSlider*> m_sliders{};
    PerMarker<CheckedEdit*> m_capacities{};
    std::array<QTableView*, 3> m_tables{};
    QPushButton* m_tune = nullptr;
    QPushButton* m_simulate = nullptr;
    QPushButton* m_rank = nullptr;
    QPointer<QDialog> m_dialog;
    bool m_hasJustSelected = false;
    GainsView* m_gains;
    QLabel* m_note;
    QLabel* m_summary;
    QLabel* m_serverAnswer;
    CheckedEdit* m_target = nullptr;
    CheckedEdit* m_hitLatency = nullptr;
    CheckedEdit* m_missLatency = nullptr;
};

} // namespace cachescope
