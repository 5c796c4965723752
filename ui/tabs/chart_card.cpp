#include "ui/tabs/chart_card.h"

#include "engine/core/humanize.h"
#include "ui/features/stores/store_controls.h"

#include <QEvent>

namespace cachescope {

ChartCard::ChartCard(Document& document, const Exhibit& exhibit)
    : m_document(document)
    , m_exhibit(exhibit)
    , m_view(named(new ChartView, exhibit.cardName))
    , m_title(new ElidedLabel("title"))
    , m_header(makeRow({m_title, nullptr}, 2))
    , m_resetZoom(makeToolButton("Reset zoom", QString(exhibit.cardName) + ": reset zoom"))
{
    setProperty("role", "card");
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(6, 5, 6, 4);
    layout->setSpacing(2);
    m_header->setContentsMargins(5, 0, 0, 0);
    layout->addLayout(m_header);
    m_header->addWidget(m_resetZoom);
    if (exhibit.zoom == &ChartOptions::timeZoom)
        m_clockSwitch = addSwitch({"Clock", "Label the time axis with clock time", &ChartOptions::showsClockTime});
    for (const ChartSwitch& chartSwitch : exhibit.switches)
        addSwitch(chartSwitch);
    layout->addWidget(m_view, 1);
    if (exhibit.chart == workingSetChart) {
        QHBoxLayout* footer = makeRow({});
        footer->setContentsMargins(5, 0, 5, 2);
        layout->addLayout(footer);
        addWindowControls(footer);
    }
    connectView();
    connect(&document, &Document::changed, this, &ChartCard::refresh);
}

QToolButton* ChartCard::addSwitch(const ChartSwitch& chartSwitch)
{
    const auto option = chartSwitch.option;
    QToolButton* button = makeToolButton(chartSwitch.text, chartSwitch.explanation);
    button->setCheckable(true);
    connect(button, &QToolButton::clicked, this, [this, option](bool isOn) {
        m_document.editChartOptions([&](ChartOptions& options) { options.choose(option, isOn); });
    });
    m_header->addWidget(button);
    m_switches.emplace_back(button, option);
    return button;
}

void ChartCard::addWindowControls(QBoxLayout* row)
{
    const auto setWindow = [this](std::uint64_t records) {
        m_document.editView([&](View& view) { view.window = Records(records); });
    };
    m_windowSlider = new StopSlider("Working-set window");
    connect(m_windowSlider, &StopSlider::moved, this, setWindow);
    m_windowEdit = new CheckedEdit("Working-set window in records", [setWindow](const std::string& text) {
        const auto records = parseCount(text);
        if (!records || *records == 0)
            throw UsageError("the window is a number of records, from 1 up");
        setWindow(*records);
    });
    m_windowEdit->setFixedWidth(fontMetrics().horizontalAdvance("100,000,000") + 14);
    connect(m_windowEdit, &CheckedEdit::rejected, &m_document, &Document::declined);
    row->addWidget(makeBuddyLabel("&Window", m_windowSlider));
    row->addWidget(m_windowSlider, 1);
    row->addWidget(m_windowEdit);
    row->addWidget(plainLabel("records", "muted"));
}

void ChartCard::connectView()
{
    const auto setZoom = [this](Zoom zoom) {
        m_document.editChartOptions([&](ChartOptions& options) { options.*m_exhibit.zoom = zoom; });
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
        const bool isTtl = marker == Guide::ttlMarker;
        const std::vector<std::uint64_t> stops = isTtl ? TtlControls::stopsFor(scene->info()) : scene->scale().stops();
        const std::uint64_t stop = stops[nearestStop(stops, value)];
        if (isTtl)
            editStoreRules(
                m_document, [stop](StoreRules& rules) { rules.ttl = std::chrono::milliseconds(stop); }, !isReleased);
        else
            m_document.setCapacity(marker, stop, !isReleased);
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
    m_resetZoom->setVisible((options.*m_exhibit.zoom).has_value());
    for (const auto& [button, option] : m_switches)
        button->setChecked(options.*option);
    const Results& results = scene->first().results();
    if (m_clockSwitch)
        m_clockSwitch->setVisible(results.times && !results.times->marks().empty() && !scene->isComparison());
    if (m_windowSlider) {
        const std::uint64_t window = scene->resolved().window.count();
        m_windowSlider->display(decimalStops(scene->info().counts.records), window);
        m_windowEdit->display(toQt(groupedDigits(window)));
        m_windowSlider->setEnabled(!results.isSaved());
        m_windowEdit->setEnabled(!results.isSaved());
        m_windowSlider->setToolTip(
            results.isSaved() ? "Another window needs the trace itself, which a saved analysis does not hold." : "");
    }
}

} // namespace cachescope
