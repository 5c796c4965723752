#pragma once

#include "ui/charts/chart_view.h"
#include "ui/common/widgets.h"
#include "ui/dialogs/form_dialog.h"
#include "ui/state/document.h"

#include <QComboBox>

namespace cachescope {

/// A policy's parameters, with a chart of one of them at capacity A. The tuned policy is added beside the
/// original, or replaces it.
class PolicyDialog : public FormDialog
{
public:
    PolicyDialog(Document& document, const Policy& policy, QWidget* parent);

    void done(int result) override;

private:
    void addParameter(std::size_t index);
    void change(std::size_t index, double value);
    void sweep();
    void refresh();

    Document& m_document;
    Policy m_original;
    Policy m_policy;
    /// By parameter: each shows its value.
    std::vector<std::function<void(const QString&)>> m_displays;
    QPushButton* m_replace;
    QComboBox* m_swept;
    ChartView* m_chart;
    QLabel* m_status;
    QString m_problem;
};

} // namespace cachescope
