#include "ui/window/dashboard.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/features/overview/overview_topics.h"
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
    , m_tabBar(named(new QTabBar, "Views"))
    , m_pages(new QStackedWidget)
{
    m_tabBar->setDrawBase(false);
    m_tabBar->setUsesScrollButtons(false);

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
    header->addWidget(m_tabBar, 0, Qt::AlignBottom);
    column->addLayout(header);
    column->addWidget(makeSelectionBar());
    for (const Feature& feature : allFeatures()) {
        if (feature.tab.title.empty())
            continue;
        m_pages->addWidget(m_tabs.empty() ? withRemarkBanners(makePage(feature.tab)) : makePage(feature.tab));
        m_tabs.push_back(&feature.tab);
        m_tabBar->addTab(toQt(feature.tab.title));
    }
    column->addWidget(m_pages, 1);

    auto* side = new SidePanel(document);
    QSplitter* halves = makeSplitter(Qt::Horizontal, {left, side});
    halves->setStretchFactor(0, 1);
    halves->setSizes({10'000, 1});
    setLayout(makeRow({halves}));

    connect(m_tabBar, &QTabBar::currentChanged, this, [this, side](int tab) {
        m_tabOnceRead = {};
        m_pages->setCurrentIndex(tab);
        side->setVisible(m_tabs.at(tab)->showsPolicyPanel);
        askForShownTopics();
    });
    connect(side, &SidePanel::rankingRequested, this, [this] { showTab("Ranking"); });
    connect(&document, &Document::opened, this, [this](const OpenRequest& request) {
        m_tabOnceRead = request.tabOnceRead;
        m_choosesFirstTab = !request.staysOnTab && !request.optionsAlone;
        // A saved analysis brings a view of its own, which has no topics.
        askForShownTopics();
    });
    connect(&document, &Document::changed, this, &Dashboard::refresh);
    askForShownTopics();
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

QWidget* Dashboard::makePage(const Tab& tab)
{
    if (tab.makePage)
        return tab.makePage(m_document);
    QSplitter* column = makeSplitter(Qt::Vertical, {});
    QList<int> sizes;
    for (const std::string_view name : tab.exhibits) {
        column->addWidget(new ChartCard(m_document, exhibitNamed(name)));
        sizes.append(exhibitNamed(name).card.makeFooter ? 11'000 : 10'000);
    }
    column->setSizes(sizes);
    return column;
}

QWidget* Dashboard::withRemarkBanners(QWidget* page)
{
    auto* whole = new QWidget;
    auto* column = new QVBoxLayout(whole);
    column->setContentsMargins({});
    for (const Feature& feature : allFeatures()) {
        if (feature.remark.warning)
            column->addWidget(m_remarks.emplace_back(RemarkBanner{&feature, new Banner(feature.remark.name)}).banner);
    }
    column->addWidget(page, 1);
    return whole;
}

void Dashboard::showTab(std::string_view title)
{
    const auto found = std::ranges::find(m_tabs, title, &Tab::title);
    if (found == m_tabs.end())
        throw std::logic_error("there is no such tab");
    const auto index = static_cast<int>(found - m_tabs.begin());
    if ((*found)->request)
        (*found)->request(m_document, *m_pages->widget(index));
    m_tabBar->setCurrentIndex(index);
}

bool Dashboard::canShow(const Tab& tab, const Scene& scene)
{
    return tab.request ? !scene.first().results().isSaved() : exhibitNamed(tab.exhibits.front()).appliesTo(scene);
}

void Dashboard::setAwaitedTopics(const Topics& topics)
{
    m_awaitedTopics = topics;
    askForShownTopics();
}

void Dashboard::askForShownTopics()
{
    const Tab& tab = *m_tabs.at(m_tabBar->currentIndex());
    m_document.editView([&](View& view) {
        // The dialog that shows a sweep stays open on any tab.
        view.topics = {&sweepTopic};
        for (const std::string_view name : tab.exhibits)
            view.askFor(exhibitNamed(name).topics);
        if (tab.showsPolicyPanel)
            view.askFor(SidePanel::topics());
        for (const RemarkBanner& remark : m_remarks) {
            if (&tab == m_tabs.front())
                view.askFor({remark.feature->remark.topic});
        }
        view.askFor(m_awaitedTopics);
    });
}

void Dashboard::showTabsThatApply(const Scene& scene)
{
    for (int tab = 0; tab < m_tabBar->count(); ++tab) {
        const bool isShown = exhibitNamed(m_tabs.at(tab)->exhibits.front()).appliesTo(scene);
        if (!isShown && m_tabBar->currentIndex() == tab)
            m_tabBar->setCurrentIndex(0);
        if (m_tabBar->isTabVisible(tab) == isShown)
            continue;
        m_tabBar->setTabVisible(tab, isShown);
        // Qt 6.4 does not lay the bar out again for that alone.
        m_tabBar->setTabText(tab, m_tabBar->tabText(tab));
    }
}

void Dashboard::refreshRemarks(const Scene& scene)
{
    for (RemarkBanner& remark : m_remarks) {
        const QString text = toQt(remark.feature->remark.warning(scene));
        if (std::exchange(remark.posted, text) == text)
            continue;
        if (text.isEmpty())
            remark.banner->hide();
        else
            remark.banner->post(Banner::Level::Warning, text, "See why",
                                [this, title = remark.feature->tab.title] { showTab(title); });
    }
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
    // How the trace was read comes last, since its list of columns may be too long for the line.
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
    refreshRemarks(*scene);
    if (std::exchange(m_choosesFirstTab, false) && !scene->first().results().isSaved()) {
        const auto first = std::ranges::find_if(
            m_tabs, [&](const Tab* tab) { return tab->isFirstFor && tab->isFirstFor(scene->info()); });
        if (first != m_tabs.end() && canShow(**first, *scene))
            return showTab((*first)->title);
    }
    const auto awaited = std::ranges::find(m_tabs, m_tabOnceRead, &Tab::title);
    if (awaited != m_tabs.end() && canShow(**awaited, *scene) && !m_document.isLoading())
        showTab(std::exchange(m_tabOnceRead, {}));
}

} // namespace cachescope
