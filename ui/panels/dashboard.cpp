#include "ui/panels/dashboard.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "ui/panels/chart_card.h"
#include "ui/panels/hot_spots_page.h"
#include "ui/panels/side_panel.h"

#include <QSplitter>
#include <QStackedWidget>

#include <set>

namespace cachescope {
namespace {

constexpr int gap = 8;

QSplitter* makeSplitter(Qt::Orientation orientation, std::initializer_list<QWidget*> widgets)
{
    auto* splitter = new QSplitter(orientation);
    splitter->setHandleWidth(gap);
    splitter->setChildrenCollapsible(false);
    for (QWidget* widget : widgets)
        splitter->addWidget(widget);
    // Any equal sizes give equal shares.
    splitter->setSizes(QList<int>(splitter->count(), 10'000));
    return splitter;
}

} // namespace

Dashboard::Dashboard(Document& document)
    : m_document(document)
    , m_headline(named(new ElidedLabel("headline"), "Headline"))
    , m_reading(named(new ElidedLabel("muted"), "How the trace was read"))
    , m_caveats(named(plainLabel({}, "badge"), "Caveats"))
    , m_tabs(named(new QTabBar, "Views"))
{
    m_tabs->setDrawBase(false);
    m_tabs->setUsesScrollButtons(false);

    auto* titles = new QVBoxLayout;
    titles->setSpacing(0);
    titles->addLayout(makeRow({m_headline, m_caveats, nullptr}, gap));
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

    QSplitter* halves = makeSplitter(Qt::Horizontal, {left, new SidePanel(document)});
    halves->setStretchFactor(0, 1);
    halves->setSizes({10'000, 1});
    setLayout(makeRow({halves}));

    connect(m_tabs, &QTabBar::currentChanged, this, [this] { setWantsEverything(m_wantsEverything); });
    // A saved analysis brings a view of its own.
    connect(&document, &Document::opened, this, [this] { setWantsEverything(m_wantsEverything); });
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

QWidget* Dashboard::makePage(int tab)
{
    const auto card = [this](std::string_view name) { return new ChartCard(m_document, exhibitNamed(name)); };
    if (tab == Overview)
        return makeSplitter(
            Qt::Vertical,
            {card("miss-rate-curve"), makeSplitter(Qt::Horizontal, {card("reuse-histogram"), card("working-set")})});
    if (tab == HotSpotsTab)
        return new HotSpotsPage(m_document);
    QSplitter* column = makeSplitter(Qt::Vertical, {});
    QList<int> sizes;
    for (const Exhibit& exhibit : allExhibits()) {
        if (!exhibit.chart || toQt(exhibit.tab) != m_tabs->tabText(tab))
            continue;
        column->addWidget(card(exhibit.name));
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
}

} // namespace cachescope
