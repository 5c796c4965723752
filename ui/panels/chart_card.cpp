#include "ui/panels/chart_card.h"

#include "engine/core/humanize.h"

#include <QEvent>

namespace cachescope {
namespace {

constexpr auto chartNames =
    std::to_array({"Reuse histogram", "Miss-rate curves", "Working set", "Hit rate over time", "Heat map"});

QString nameOf(ChartId chart)
{
    return chartNames.at(static_cast<std::size_t>(chart));
}

QToolButton* makeToolButton(const QString& text, const QString& name)
{
    auto* button = named(new QToolButton, name);
    button->setText(text);
    button->setToolTip(name);
    return button;
}

} // namespace

ChartCard::ChartCard(Document& document, ChartId chart)
    : m_document(document)
    , m_chart(chart)
    , m_view(named(new ChartView, nameOf(chart)))
    , m_title(new ElidedLabel("title"))
    , m_header(makeRow({m_title, nullptr}, 2))
    , m_resetZoom(makeToolButton("Reset zoom", nameOf(chart) + ": reset zoom"))
{
    setProperty("role", "card");
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(6, 5, 6, 4);
    layout->setSpacing(2);
    m_header->setContentsMargins(5, 0, 0, 0);
    layout->addLayout(m_header);
    m_header->addWidget(m_resetZoom);
    addSwitches();
    layout->addWidget(m_view, 1);
    if (chart == ChartId::WorkingSet) {
        QHBoxLayout* footer = makeRow({});
        footer->setContentsMargins(5, 0, 5, 2);
        layout->addLayout(footer);
        addWindowControls(footer);
    }
    connectView();
    connect(&document, &Document::changed, this, &ChartCard::refresh);
}

QToolButton* ChartCard::addSwitch(const QString& text, const QString& name, bool ChartOptions::*option)
{
    QToolButton* button = makeToolButton(text, name);
    button->setCheckable(true);
    connect(button, &QToolButton::clicked, this, [this, option](bool isOn) {
        m_document.editChartOptions([&](ChartOptions& options) { options.*option = isOn; });
    });
    m_header->addWidget(button);
    m_switches.emplace_back(button, option);
    return button;
}

void ChartCard::addSwitches()
{
    if (ChartOptions::zoomOf(m_chart) == &ChartOptions::timeZoom)
        m_clockSwitch = addSwitch("Clock", "Label the time axis with clock time", &ChartOptions::showsClockTime);
    switch (m_chart) {
    case ChartId::Histogram:
        addSwitch("Time", "Show reuse time rather than distance", &ChartOptions::showsReuseTime);
        addSwitch("Log x", "Logarithmic reuse axis", &ChartOptions::logDistance);
        addSwitch("Log y", "Logarithmic share of accesses", &ChartOptions::logAccesses);
        break;
    case ChartId::Curves:
        addSwitch("Log x", "Logarithmic capacity", &ChartOptions::logCapacity);
        addSwitch("Log y", "Logarithmic miss rate", &ChartOptions::logMissRate);
        break;
    case ChartId::WorkingSet:
        addSwitch("Log y", "Logarithmic working set", &ChartOptions::logWorkingSet);
        break;
    case ChartId::HitRate:
        addSwitch("Log misses", "Show the miss rate, on a logarithmic axis", &ChartOptions::logTimeline);
        break;
    case ChartId::HeatMap:
        addSwitch("Log colour", "Logarithmic colour scale", &ChartOptions::logHeat);
        break;
    }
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
        m_document.editChartOptions([&](ChartOptions& options) { options.*ChartOptions::zoomOf(m_chart) = zoom; });
    };
    connect(m_view, &ChartView::zoomRequested, this, setZoom);
    connect(m_resetZoom, &QToolButton::clicked, this, [this, setZoom] {
        m_view->setFocus();
        setZoom(std::nullopt);
    });
    connect(m_view, &ChartView::markerDragged, this, [this](std::size_t marker, double value, bool isReleased) {
        if (const auto scene = m_document.scene()) {
            const std::vector<std::uint64_t> stops = scene->scale().stops();
            m_document.setCapacity(marker, stops[nearestStop(stops, value)], !isReleased);
        }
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
    m_view->setSpec(chartOf(m_chart, {*scene, options, Theme::current()}));
    m_title->show(m_view->spec().title);
    m_resetZoom->setVisible((options.*ChartOptions::zoomOf(m_chart)).has_value());
    for (const auto& [button, option] : m_switches)
        button->setChecked(options.*option);
    const Results& results = scene->first().results();
    if (m_clockSwitch)
        m_clockSwitch->setVisible(results.times && !results.times->marks().empty() && !scene->isComparison());
    if (m_windowSlider) {
        const std::uint64_t window = scene->focus().window.count();
        m_windowSlider->display(decimalStops(scene->info().counts.records), window);
        m_windowEdit->display(toQt(groupedDigits(window)));
        m_windowSlider->setEnabled(!results.isSaved());
        m_windowEdit->setEnabled(!results.isSaved());
        m_windowSlider->setToolTip(
            results.isSaved() ? "Another window needs the trace itself, which a saved analysis does not hold." : "");
    }
}

} // namespace cachescope
