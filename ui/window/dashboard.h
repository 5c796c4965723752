#pragma once

#include "ui/common/banner.h"
#include "ui/state/document.h"

#include <QCheckBox>
#include <QTabBar>

namespace cachescope {

class RankingPage;

/// What the window shows of an open trace: its headline, the tabs of charts, and the side panel.
class Dashboard : public QWidget
{
public:
    enum Tab : std::uint8_t { Overview, OverTime, HotSpotsTab, ProcessorTab, StoreTab, RankingTab, StepsTab };

    explicit Dashboard(Document& document);

    void showTab(Tab tab) { m_tabs->setCurrentIndex(tab); }
    void rankAll();
    static bool applies(Tab tab, const Scene& scene);
    /// Only what is shown is computed, unless an export is waiting for the rest.
    void setWantsEverything(bool wantsEverything);

private:
    QWidget* makeSelectionBar();
    QWidget* makePages();
    QWidget* makePage(int tab);
    QWidget* makeOverview();
    void showTabsThatApply(const Scene& scene);
    void refreshProcessor(const Scene& scene);
    void refresh();

    Document& m_document;
    ElidedLabel* m_headline;
    ElidedLabel* m_reading;
    QLabel* m_caveats;
    QTabBar* m_tabs;
    QWidget* m_selectionBar = nullptr;
    ElidedLabel* m_selectionText = nullptr;
    QCheckBox* m_warmStart = nullptr;
    RankingPage* m_ranking = nullptr;
    Banner* m_realCache;
    QString m_realCacheText;
    bool m_wantsEverything = false;
    /// The Processor tab has nothing to show before the end, and the Overview has.
    bool m_showsProcessorOnceRead = false;
};

} // namespace cachescope
