#include "ui/features/programs/processor_page.h"

#include "engine/core/text.h"
#include "engine/features/programs/processor/presets.h"
#include "engine/features/programs/processor_advice.h"
#include "ui/features/programs/processor_dialog.h"
#include "ui/tabs/chart_card.h"

namespace cachescope {
namespace {

constexpr std::size_t culpritsListed = 200;

QVBoxLayout* fillCard(QFrame* card)
{
    auto* column = new QVBoxLayout(card);
    column->setContentsMargins(10, 5, 8, 5);
    column->setSpacing(2);
    return column;
}

bool haveSameRows(const ProcessorFindings& one, const ProcessorFindings& other)
{
    return one.answers().front().misses == other.answers().front().misses
           && one.answers().back().misses == other.answers().back().misses && one.level() == other.level()
           && one.grouping() == other.grouping();
}

} // namespace

ProcessorPage::ProcessorPage(Document& document)
    : m_document(document)
    , m_advice(named(plainLabel({}, "summary"), "What to try"))
    , m_presets(named(new QComboBox, "Processor"))
    , m_guesses(named(new ElidedLabel("muted"), "Guesses"))
    , m_levels(new MissTableView("Levels", MissTableView::Header::WithLegend))
    , m_culpritsTitle(new ElidedLabel("title"))
    , m_noCulprits(named(plainLabel({}, "muted"), "Why no lines"))
    , m_culprits(new MissTableView("Ranked misses", MissTableView::Header::Sortable))
    , m_source(new SourceCard)
{
    m_advice->setWordWrap(true);
    m_advice->setTextInteractionFlags(Qt::TextSelectableByMouse);
    m_advice->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    const auto card = [&](std::string_view name) { return new ChartCard(document, exhibitNamed(name)); };
    QSplitter* culprits = makeSplitter(Qt::Vertical, {makeCulpritsCard(), m_source});
    culprits->setSizes({4'600, 5'400});
    auto* tables = new QWidget;
    auto* stack = new QVBoxLayout(tables);
    stack->setContentsMargins({});
    stack->setSpacing(cardGap);
    stack->addWidget(makeLevelsCard());
    stack->addWidget(culprits, 1);
    QSplitter* halves = makeSplitter(
        Qt::Horizontal, {tables, makeSplitter(Qt::Vertical, {card("processor-ways"), card("processor-reuse")})});
    halves->setSizes({6'000, 4'000});
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(cardGap);
    column->addWidget(m_advice);
    column->addWidget(halves, 1);

    connect(m_source, &SourceCard::lineChosen, this, [this](const Culprit& line) {
        choose([&](ProcessorChoice& choice) { choice = {choice.level, Grouping::Line, line}; });
    });
    connect(&document, &Document::changed, this, &ProcessorPage::refresh);
}

QWidget* ProcessorPage::makeLevelsCard()
{
    for (const Preset& preset : allPresets())
        m_presets->addItem(toQt(preset.title));
    m_presets->setPlaceholderText("Custom");
    connect(m_presets, &QComboBox::activated, this, &ProcessorPage::choosePreset);
    QPushButton* edit = makeLinkButton("Edit…");
    connect(edit, &QPushButton::clicked, this, &ProcessorPage::editProcessor);
    connect(m_levels, &MissTableView::rowChosen, this, [this](std::size_t row) {
        if (m_shown)
            choose([level = m_shown->levels().at(row)](ProcessorChoice& choice) {
                choice = {level, choice.grouping, {}};
            });
    });
    auto* limits = new ElidedLabel("muted");
    limits->show(toQt(whatIsNotModelled));

    QFrame* card = makeCard();
    QVBoxLayout* column = fillCard(card);
    QLabel* title = makeBuddyLabel("&Processor", m_presets);
    title->setProperty("role", "title");
    column->addLayout(makeRow({title, m_presets, edit, m_guesses, nullptr}));
    m_levels->setFixedHeight(m_levels->heightForRows(5));
    column->addWidget(m_levels);
    column->addWidget(limits);
    return card;
}

QWidget* ProcessorPage::makeCulpritsCard()
{
    QHBoxLayout* header = makeRow({m_culpritsTitle, nullptr}, 2);
    for (const Grouping grouping : allGroupings) {
        const std::string word = wordAmong(grouping, groupingNames);
        QToolButton* button = m_groupings[grouping] = makeToolButton(capitalized(word), "Misses by " + toQt(word));
        button->setCheckable(true);
        connect(button, &QToolButton::clicked, this, [this, button, grouping] {
            button->setChecked(true);
            choose([grouping](ProcessorChoice& choice) { choice.grouping = grouping; });
        });
        header->addWidget(button);
    }
    connect(m_culprits, &MissTableView::rowChosen, this, [this](std::size_t row) {
        choose([culprit = m_rows.at(row).culprit](ProcessorChoice& choice) { choice.culprit = culprit; });
    });
    m_noCulprits->setWordWrap(true);
    QFrame* card = makeCard();
    QVBoxLayout* column = fillCard(card);
    column->addLayout(header);
    column->addWidget(m_noCulprits);
    column->addWidget(m_culprits, 1);
    return card;
}

void ProcessorPage::choosePreset(int index)
{
    m_document.editView([index](View& view) {
        const Processor chosen{allPresets()[index].processor.levels, processorOf(view).rules};
        // This machine's processor is remembered as no choice, since the settings may move to another machine.
        chooseProcessor(view, chosen == allPresets().front().processor ? std::nullopt : std::optional(chosen));
    });
}

void ProcessorPage::editProcessor()
{
    auto* dialog = new ProcessorDialog(processorOf(m_document.view()), window());
    connect(dialog, &QDialog::accepted, this,
            [this, dialog] { m_document.editView([&](View& view) { chooseProcessor(view, dialog->processor()); }); });
    dialog->open();
}

void ProcessorPage::choose(const std::function<void(ProcessorChoice&)>& edit)
{
    m_document.editChartOptions([&](ChartOptions& options) {
        auto choice = options.choices.get<ProcessorChoice>();
        edit(choice);
        options.choices.set(choice);
    });
}

void ProcessorPage::showEvent(QShowEvent*)
{
    refresh();
}

void ProcessorPage::refresh()
{
    const auto scene = m_document.scene();
    if (!scene || !isVisible())
        return m_shown.reset();
    const ChartOptions& options = m_document.chartOptions();
    showProcessor(processorOf(scene->view()));
    const auto findings = ProcessorFindings::of(*scene, options.choices.get<ProcessorChoice>());
    if (const auto before = std::exchange(m_shown, findings); findings && before != findings)
        showFindings(*findings, !before || !haveSameRows(*before, *findings));
    if (findings)
        return;
    m_advice->setText(ChartContext{*scene, options, Theme::current()}.waitingText(processorMissesTopic));
    m_levels->display({});
    m_culprits->display({});
    m_culpritsTitle->show("Misses");
    m_noCulprits->hide();
    m_source->clear();
}

void ProcessorPage::showProcessor(const Processor& processor)
{
    const Preset* preset = presetOf(processor);
    // This machine may well be one of the others.
    if (m_presets->currentIndex() < 0 || allPresets()[m_presets->currentIndex()].processor.levels != processor.levels)
        m_presets->setCurrentIndex(preset ? static_cast<int>(preset - allPresets().data()) : -1);
    m_guesses->show(processorRemarks(processor));
}

void ProcessorPage::showFindings(const ProcessorFindings& findings, bool hasNewRows)
{
    const auto placeOf = [](const auto& list, const auto& isWanted) {
        const auto found = std::find_if(list.begin(), list.end(), isWanted);
        return found == list.end() ? std::nullopt : std::optional<std::size_t>(found - list.begin());
    };
    if (hasNewRows) {
        m_advice->setText(toQt(adviceFor(findings)));
        const std::vector<Level> levels = findings.levels();
        m_levels->display(MissTable::ofLevels(findings));
        m_levels->choose(placeOf(levels, [&](Level level) { return level == findings.level(); }));
        m_levels->setFixedHeight(m_levels->heightForRows(static_cast<int>(levels.size())));
        m_rows = findings.rows(culpritsListed);
        m_culprits->display(findings.has(Grouping::Line) ? MissTable::ofCulprits(findings, m_rows) : MissTable());
        m_culpritsTitle->show(toQt(titleOf(findings.level())) + " misses" + coverageSuffix(findings.coverage()));
        for (const Grouping grouping : allGroupings) {
            m_groupings[grouping]->setVisible(findings.has(Grouping::Function));
            m_groupings[grouping]->setChecked(grouping == findings.grouping());
        }
        QStringList remarks;
        if (!findings.has(Grouping::Function))
            remarks.append(asSentence(findings.whyNoSymbols()));
        if (const std::string omissions = findings.omissions(findings.grouping()); !omissions.empty())
            remarks.append(asSentence(omissions));
        m_noCulprits->setText(remarks.join(' '));
        m_noCulprits->setVisible(!remarks.isEmpty());
        m_source->setVisible(findings.has(Grouping::Function));
    }
    m_culprits->choose(placeOf(m_rows, [&](const CulpritRow& row) { return row.culprit == findings.culprit(); }));
    m_source->display(findings, m_document.traces().shownPaths());
}

} // namespace cachescope
