#include "ui/window/dashboard.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/features/programs/processor_advice.h"
#include "engine/features/stores/store_rules.h"
#include "ui/features/hot_spots/hot_spots_page.h"
#include "ui/features/programs/processor_page.h"
#include "ui/features/ranking/ranking_page.h"
#include "ui/features/steps/steps_page.h"
#include "ui/policy_panel/side_panel.h"
#include "ui/tabs/chart_card.h"

#include <QStackedWidget>

#include <set>

namespace cachescope {

Dashboard::Dashboard(Document& document)
    : m_document(document)
    , m_headline(named(new ElidedLabel("headline"), "Headline"))
    , m_reading(named(new ElidedLabel("muted"), "How the trace was read"))
    , m_caveats(named(plainLabel({}, "badge"), "Caveats"))
    , m_tabs(named(new QTabBar, "Views"))
    , m_realCache(new Banner("The real cache"))
{
    m_tabs->setDrawBase(false);
    m_tabs->setUsesScrollButtons(false);

    auto* titles = new QVBoxLayout;
    titles->setSpacing(0);
    titles->addLayout(makeRow({m_headline, m_caveats, nullptr}, cardGap));
    titles->addWidget(m_reading);
    auto* left = new QWidget;
    auto* column = new QVBoxLayout(left);
    column->setContentsMargins({});
    column->setSpacing(6);
    QHBoxLayout* header = makeRow({});
    header->setContentsMargins(4, 0, 0, 0);
    header->addLayout(titles, 1);
    header->addWidget(m_tabs, 0, Qt::AlignBottom);
    column->addLayout(header);
    column->addWidget(makeSelectionBar());
    column->addWidget(makePages(), 1);

    auto* side = new SidePanel(document);
    QSplitter* halves = makeSplitter(Qt::Horizontal, {left, side});
    halves->setStretchFactor(0, 1);
    halves->setSizes({10'000, 1});
    setLayout(makeRow({halves}));

    connect(m_tabs, &QTabBar::currentChanged, this, [this, side](int tab) {
        m_showsProcessorOnceRead = false;
        // Its sliders and policies mean nothing for a real processor.
        side->setVisible(tab != ProcessorTab);
        setWantsEverything(m_wantsEverything);
    });
    connect(side, &SidePanel::rankingRequested, this, &Dashboard::rankAll);
    connect(&document, &Document::opened, this, [this](const OpenRequest& request) {
        m_showsProcessorOnceRead = request.isAboutProcessor;
        // A saved analysis brings a view of its own.
        setWantsEverything(m_wantsEverything);
    });
    connect(&document, &Document::changed, this, &Dashboard::refresh);
}

QWidget* Dashboard::makeSelectionBar()
{
    m_selectionText = named(new ElidedLabel, "Selection");
    m_warmStart = new QCheckBox("Warm start");
    m_warmStart->setToolTip("Fill the caches with what came before, rather than start them empty");
    connect(m_warmStart, &QCheckBox::clicked, &m_document, &Document::setWarmStart);
    QPushButton* clear = makeLinkButton("Clear (Esc)");
    connect(clear, &QPushButton::clicked, this, [this] { m_document.select(std::nullopt); });

    m_selectionBar = new QFrame;
    m_selectionBar->setProperty("role", "warning");
    m_selectionBar->setLayout(makeRow({m_selectionText, nullptr, m_warmStart, clear}));
    m_selectionBar->layout()->setContentsMargins(10, 2, 4, 2);
    return m_selectionBar;
}

QWidget* Dashboard::makePages()
{
    auto* pages = new QStackedWidget;
    std::set<std::string_view> tabs;
    for (const Exhibit& exhibit : allExhibits()) {
        if (exhibit.tab.empty() || !tabs.insert(exhibit.tab).second)
            continue;
        pages->addWidget(makePage(m_tabs->addTab(toQt(exhibit.tab))));
    }
    connect(m_tabs, &QTabBar::currentChanged, pages, &QStackedWidget::setCurrentIndex);
    return pages;
}

QWidget* Dashboard::makeOverview()
{
    const auto card = [this](std::string_view name) { return new ChartCard(m_document, exhibitNamed(name)); };
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins({});
    column->addWidget(m_realCache);
    column->addWidget(
        makeSplitter(Qt::Vertical, {card("miss-rate-curve"),
                                    makeSplitter(Qt::Horizontal, {card("reuse-histogram"), card("working-set")})}),
        1);
    return page;
}

QWidget* Dashboard::makePage(int tab)
{
    if (tab == Overview)
        return makeOverview();
    if (tab == HotSpotsTab)
        return new HotSpotsPage(m_document);
    if (tab == ProcessorTab)
        return new ProcessorPage(m_document);
    if (tab == StepsTab)
        return new StepsPage(m_document);
    if (tab == RankingTab)
        return m_ranking = new RankingPage(m_document);
    QSplitter* column = makeSplitter(Qt::Vertical, {});
    QList<int> sizes;
    for (const Exhibit& exhibit : allExhibits()) {
        if (!exhibit.chart || toQt(exhibit.tab) != m_tabs->tabText(tab))
            continue;
        column->addWidget(new ChartCard(m_document, exhibit));
        // That one also holds the window's slider.
        sizes.append(exhibit.chart == workingSetChart ? 11'000 : 10'000);
    }
    column->setSizes(sizes);
    return column;
}

void Dashboard::setWantsEverything(bool wantsEverything)
{
    m_wantsEverything = wantsEverything;
    m_document.editView([this](View& view) {
        view.topics.clear();
        for (const Exhibit& exhibit : allExhibits()) {
            if (exhibit.topic && (m_wantsEverything || toQt(exhibit.tab) == m_tabs->tabText(m_tabs->currentIndex())))
                view.topics.push_back(*exhibit.topic);
        }
    });
}

void Dashboard::rankAll()
{
    m_document.editView([](View& view) { view.ranksAll = true; });
    m_ranking->plotTheBest();
    showTab(RankingTab);
}

bool Dashboard::applies(Tab tab, const Scene& scene)
{
    if (tab == StepsTab)
        return whyNoSteps(scene).empty();
    if (tab == RankingTab)
        return scene.view().ranksAll;
    return tab == ProcessorTab ? hasProcessor(scene) : tab != StoreTab || isStore(scene.info());
}

void Dashboard::showTabsThatApply(const Scene& scene)
{
    for (int tab = 0; tab < m_tabs->count(); ++tab) {
        const bool isShown = applies(static_cast<Tab>(tab), scene);
        if (!isShown && m_tabs->currentIndex() == tab)
            showTab(Overview);
        if (m_tabs->isTabVisible(tab) == isShown)
            continue;
        m_tabs->setTabVisible(tab, isShown);
        // Qt 6.4 does not lay the bar out again for that alone.
        m_tabs->setTabText(tab, m_tabs->tabText(tab));
    }
}

void Dashboard::refreshProcessor(const Scene& scene)
{
    const QString text = toQt(whereCurvesMislead(scene));
    if (std::exchange(m_realCacheText, text) != text) {
        if (text.isEmpty())
            m_realCache->hide();
        else
            m_realCache->post(Banner::Level::Warning, text, "See why", [this] { showTab(ProcessorTab); });
    }
    if (hasProcessor(scene) && m_showsProcessorOnceRead && !m_document.isLoading())
        showTab(ProcessorTab);
}

void Dashboard::refresh()
{
    const auto scene = m_document.scene();
    if (!scene)
        return;
    std::vector<std::string> caveats;
    for (const Subject& subject : scene->subjects()) {
        std::vector<std::string> own = Scene::caveats(subject.results());
        if (subject.results().isSaved())
            own.emplace_back("saved analysis");
        for (const std::string& caveat : own)
            caveats.push_back((subject.side() == Subject::Side::After ? "after: " : "") + caveat);
    }
    m_headline->show(toQt(scene->isComparison() ? scene->title() : Scene::headline(scene->info())));
    std::vector<std::string> reading = scene->filters();
    // Last, since its list of columns may be too long for the line.
    reading.push_back(scene->isComparison() ? scene->description() : scene->info().reading);
    m_reading->show(toQt(joined(reading, " · ")));
    m_caveats->setText(toQt(joined(caveats, " · ")));
    m_caveats->setVisible(!caveats.empty());

    const std::optional<Selection>& selection = scene->view().selection;
    m_selectionBar->setVisible(selection.has_value());
    if (selection) {
        m_selectionText->show(
            QString("Selected: records %1 to %2. The curves, histogram and tables cover only these.")
                .arg(toQt(groupedDigits(selection->records.first)), toQt(groupedDigits(selection->records.last))));
        m_warmStart->setChecked(selection->startsWarm);
    }
    showTabsThatApply(*scene);
    refreshProcessor(*scene);
}

} // namespace cachescope
