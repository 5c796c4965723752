#pragma once

#include "ui/charts/chart_view.h"
#include "ui/common/widgets.h"
#include "ui/export/exhibit.h"
#include "ui/state/document.h"

namespace cachescope {

/// One chart with its title and switches, tied to the document.
class ChartCard : public QFrame
{
public:
    ChartCard(Document& document, const Exhibit& exhibit);

protected:
    void showEvent(QShowEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    QToolButton* addSwitch(const SwitchButton& description);

    void connectView();
    void refresh();

    Document& m_document;
    const Exhibit& m_exhibit;
    ChartView* m_view;
    ElidedLabel* m_title;
    QHBoxLayout* m_header;
    QToolButton* m_resetZoom;
    QToolButton* m_clockSwitch = nullptr;
    std::vector<std::pair<QToolButton*, const ChartSwitch*>> m_switches;
};

} // namespace cachescope
