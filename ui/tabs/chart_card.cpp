#include "ui/tabs/chart_card.h"

#include <QEvent>

namespace cachescope {

ChartCard::ChartCard(Document& document, const Exhibit& exhibit)
    : m_document(document)
    , m_exhibit(exhibit)
    , m_view(named(new ChartView, exhibit.card.name))
    , m_title(new ElidedLabel("title"))
    , m_header(makeRow({m_title, nullptr}, 2))
    , m_resetZoom(makeToolButton("Reset zoom", QString(exhibit.card.name) + ": reset zoom"))
{
    setProperty("role", "card");
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(6, 5, 6, 4);
    layout->setSpacing(2);
    m_header->setContentsMargins(5, 0, 0, 0);
    layout->addLayout(m_header);
    m_header->addWidget(m_resetZoom);
    if (exhibit.card.axis == axes::time)
        m_clockSwitch = addSwitch({"Clock", "Label the time axis with clock time", &switches::showsClockTime});
    for (const SwitchButton& button : exhibit.card.buttons)
        addSwitch(button);
    layout->addWidget(m_view, 1);
    if (exhibit.card.makeFooter)
        layout->addWidget(exhibit.card.makeFooter(document));
    connectView();
    connect(&document, &Document::changed, this, &ChartCard::refresh);
}

QToolButton* ChartCard::addSwitch(const SwitchButton& description)
{
    const ChartSwitch* option = description.chartSwitch;
    QToolButton* button = makeToolButton(description.text, description.explanation);
    button->setCheckable(true);
    connect(button, &QToolButton::clicked, this, [this, option](bool isOn) {
        m_document.editChartOptions([&](ChartOptions& options) { options.choose(*option, isOn); });
    });
    m_header->addWidget(button);
    m_switches.emplace_back(button, option);
    return button;
}

void ChartCard::connectView()
{
    const auto setZoom = [this](Zoom zoom) {
        m_document.editChartOptions([&](ChartOptions& options) { options.setZoom(m_exhibit.card.axis, zoom); });
    };
    connect(m_view, &ChartView::zoomRequested, this, setZoom);
    connect(m_resetZoom, &QToolButton::clicked, this, [this, setZoom] {
        m_view->setFocus();
        setZoom(std::nullopt);
    });
    connect(m_view, &ChartView::markerDragged, this, [this](std::size_t marker, double value, bool isReleased) {
        const auto scene = m_document.scene();
        if (!scene)
            return;
        if (marker == Guide::ownMarker)
            return m_exhibit.card.dragOwnMarker(m_document, value, !isReleased);
        const std::vector<std::uint64_t> stops = scene->scale().stops();
        m_document.setCapacity(marker, stops[nearestStop(stops, value)], !isReleased);
    });
    connect(m_view, &ChartView::legendHovered, this, [this](const QString& label) {
        m_document.editChartOptions([&](ChartOptions& options) {
            options.hoveredPolicy.reset();
            for (const Policy& policy : m_document.view().policies) {
                if (toQt(policy.title()) == QString(label).remove("≈"))
                    options.hoveredPolicy = policy;
            }
        });
    });
    connect(m_view, &ChartView::landmarkClicked, this,
            [this](double value) { m_document.setCapacity(0, static_cast<std::uint64_t>(value)); });
    connect(m_view, &ChartView::selectionRequested, this, [this](std::optional<Interval> span) {
        if (!span)
            return m_document.select(std::nullopt);
        const auto first = static_cast<std::uint64_t>(std::round(span->low)) + 1;
        m_document.select(RecordRange{first, std::max(first, static_cast<std::uint64_t>(std::round(span->high)))});
    });
}

void ChartCard::showEvent(QShowEvent*)
{
    refresh();
}

void ChartCard::changeEvent(QEvent* event)
{
    if (event->type() == QEvent::StyleChange)
        refresh();
    QFrame::changeEvent(event);
}

void ChartCard::refresh()
{
    const auto scene = m_document.scene();
    // A hidden card also lets go of its scene, which may be all that keeps a closed trace's curves in memory.
    if (!scene || !isVisible())
        return m_view->setSpec({});
    const ChartOptions& options = m_document.chartOptions();
    m_view->setSpec(m_exhibit.chart({*scene, options, Theme::current()}), m_document.isLoading());
    m_title->show(m_view->spec().title);
    m_resetZoom->setVisible(options.zoom(m_exhibit.card.axis).has_value());
    for (const auto& [button, option] : m_switches)
        button->setChecked(options.isOn(*option));
    const Results& results = scene->first().results();
    if (m_clockSwitch)
        m_clockSwitch->setVisible(results.times && !results.times->marks().empty() && !scene->isComparison());
}

} // namespace cachescope
