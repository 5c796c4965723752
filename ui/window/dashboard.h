#pragma once

#include "ui/common/banner.h"
#include "ui/tabs/feature.h"

#include <QCheckBox>
#include <QStackedWidget>
#include <QTabBar>

namespace cachescope {

/// What the window shows of an open trace: its headline, the features' tabs, and the side panel.
class Dashboard : public QWidget
{
public:
    explicit Dashboard(Document& document);

    /// Throws std::logic_error if no tab has that title.
    void showTab(std::string_view title);
    /// Whether the tab can be shown now, on request if need be.
    static bool canShow(const Tab& tab, const Scene& scene);
    /// Only what is shown is computed, and these topics, which an export waits for.
    void setAwaitedTopics(const Topics& topics);

private:
    QWidget* makeSelectionBar();
    QWidget* makePage(const Tab& tab);
    QWidget* withRemarkBanners(QWidget* page);
    void askForShownTopics();
    void showTabsThatApply(const Scene& scene);
    void refreshRemarks(const Scene& scene);
    void refresh();

    struct RemarkBanner
    {
        const Feature* feature;
        Banner* banner;
        QString posted = {};
    };

    Document& m_document;
    ElidedLabel* m_headline;
    ElidedLabel* m_reading;
    QLabel* m_caveats;
    QTabBar* m_tabBar;
    QStackedWidget* m_pages;
    /// In the order of the bar and the pages.
    std::vector<const Tab*> m_tabs;
    QWidget* m_selectionBar = nullptr;
    ElidedLabel* m_selectionText = nullptr;
    QCheckBox* m_warmStart = nullptr;
    std::vector<RemarkBanner> m_remarks;
    Topics m_awaitedTopics;
    /// Until a trace is read, only the Overview has something to show.
    std::string_view m_tabOnceRead;
    /// A trace has just been opened, and may have a tab that it is shown on first.
    bool m_choosesFirstTab = false;
};

} // namespace cachescope
