#include "ui/features/programs/processor_page.h"

#include "engine/core/text.h"
#include "engine/features/programs/processor_advice.h"
#include "ui/features/programs/call_tree_view.h"
#include "ui/features/programs/finding_card.h"
#include "ui/features/programs/finding_texts.h"
#include "ui/features/programs/levels_card.h"
#include "ui/tabs/chart_card.h"

namespace cachescope {
namespace {

constexpr std::size_t culpritsListed = 200;

template <typename Part>
bool haveSame(const ProcessorFindings& one, const ProcessorFindings& other, Part ProcessorAnswers::*part)
{
    return std::ranges::equal(one.answers(), other.answers(), {}, part, part);
}

bool haveSameRows(const ProcessorFindings& one, const ProcessorFindings& other)
{
    return haveSame(one, other, &ProcessorAnswers::misses) && one.level() == other.level()
           && one.grouping() == other.grouping();
}

} // namespace

ProcessorPage::ProcessorPage(Document& document)
    : m_document(document)
    , m_advice(named(plainLabel({}, "summary"), "What to try"))
    , m_levels(new LevelsCard(document))
    , m_listTitle(new ElidedLabel("title"))
    , m_listRemark(named(plainLabel({}, "muted"), "Why no lines"))
    , m_findings(new MissTableView("Ranked findings", MissTableView::Header::Sortable))
    , m_culprits(new MissTableView("Ranked misses", MissTableView::Header::Sortable))
    , m_calls(new CallTreeView)
    , m_source(new SourceCard)
    , m_finding(new FindingCard)
    , m_details(new QStackedWidget)
{
    m_advice->setWordWrap(true);
    m_advice->setTextInteractionFlags(Qt::TextSelectableByMouse);
    m_advice->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    const auto card = [&](std::string_view name) { return new ChartCard(document, exhibitNamed(name)); };
    m_details->addWidget(makeSplitter(Qt::Vertical, {card("processor-ways"), card("processor-reuse")}));
    m_details->addWidget(m_finding);
    QSplitter* lists = makeSplitter(Qt::Vertical, {makeListCard(), m_source});
    lists->setSizes({4'600, 5'400});
    auto* tables = new QWidget;
    auto* stack = new QVBoxLayout(tables);
    stack->setContentsMargins({});
    stack->setSpacing(cardGap);
    stack->addWidget(lists, 1);
    stack->addWidget(m_levels);
    QSplitter* halves = makeSplitter(Qt::Horizontal, {tables, m_details});
    halves->setSizes({6'000, 4'000});
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(cardGap);
    column->addWidget(m_advice);
    column->addWidget(halves, 1);

    showListButtons();

    connect(m_levels, &LevelsCard::levelChosen, this, [this](Level level) {
        choose([&](ProcessorChoice& choice) {
            choice = {level, choice.grouping, {}, m_listing == Listing::Calls ? Listing::Calls : Listing::Rows};
        });
    });
    connect(m_source, &SourceCard::lineChosen, this, [this](const Culprit& line) {
        if (m_listing == Listing::Rows)
            choose([&](ProcessorChoice& choice) { choice = {choice.level, Grouping::Line, line, Listing::Rows}; });
    });
    connect(&document, &Document::changed, this, &ProcessorPage::refresh);
}

QToolButton* ProcessorPage::makeListButton(const QString& text, const QString& name, Listing listing, Grouping grouping)
{
    QToolButton* button = makeToolButton(text, name);
    button->setCheckable(true);
    connect(button, &QToolButton::clicked, this, [this, button, listing, grouping] {
        button->setChecked(true);
        m_document.editView([&](View& view) { chooseCalls(view, listing == Listing::Calls); });
        choose([&](ProcessorChoice& choice) {
            choice.listing = listing;
            choice.grouping = grouping;
            // The findings' misses are those of the first data level.
            if (listing == Listing::Findings)
                choice.level.reset();
        });
    });
    return button;
}

QWidget* ProcessorPage::makeListCard()
{
    m_findingsButton = makeListButton("Findings", "The lines that lose most time, with their cures", Listing::Findings);
    QHBoxLayout* header = makeRow({m_listTitle, nullptr, m_findingsButton}, 2);
    for (const Grouping grouping : allGroupings) {
        const std::string word = wordAmong(grouping, groupingNames);
        header->addWidget(m_groupingButtons[grouping] =
                              makeListButton(capitalized(word), "Misses by " + toQt(word), Listing::Rows, grouping));
    }
    header->addWidget(m_callsButton = makeListButton("Calls", "Misses by call path", Listing::Calls));
    connect(m_culprits, &MissTableView::rowChosen, this, [this](std::size_t row) {
        choose([culprit = m_rows.at(row).culprit](ProcessorChoice& choice) {
            choice.culprit = culprit;
            choice.listing = Listing::Rows;
        });
    });
    connect(m_findings, &MissTableView::rowChosen, this, [this](std::size_t row) {
        m_selectedFinding = row;
        showSelection();
    });
    connect(m_calls, &CallTreeView::lineChosen, this, &ProcessorPage::showSelection);
    m_listRemark->setWordWrap(true);
    m_listCard = makeCard();
    auto* column = new QVBoxLayout(m_listCard);
    column->setContentsMargins(10, 5, 8, 5);
    column->setSpacing(2);
    column->addLayout(header);
    column->addWidget(m_listRemark);
    for (QWidget* list : std::initializer_list<QWidget*>{m_findings, m_culprits, m_calls})
        column->addWidget(list, 1);
    return m_listCard;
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
    const ChartContext context{*scene, m_document.chartOptions(), Theme::current()};
    const auto choice = context.options.choices.get<ProcessorChoice>();
    m_levels->showProcessor(processorOf(scene->view()));
    const auto before = std::exchange(m_shown, ProcessorFindings::of(*scene, choice));
    if (!m_shown)
        return showWaiting(context.waitingText(processorMissesTopic));
    m_diagnoses = Diagnoses::of(*m_shown);
    const Listing listedBefore = std::exchange(m_listing, listingFor(choice));

    // The banner is about the findings, unless the user has asked for the rows of a level.
    const bool isOfFindings = m_diagnoses && choice.listing != Listing::Rows;
    const bool awaitsFindings = !m_diagnoses && m_shown->coverage() == Coverage::Exact;
    const bool canCome = whyNoDiagnosis(*scene).empty() && !scene->failureOf(processorDiagnosisTopic);
    const QString pending = canCome ? "Looking for the causes…" : context.waitingText(processorDiagnosisTopic);
    m_advice->setText(isOfFindings ? capitalized(m_diagnoses->summary())
                                   : toQt(adviceFor(*m_shown)) + (awaitsFindings ? ' ' + pending : ""));
    if (m_listing == Listing::Calls)
        showCalls(context);
    if (before == m_shown && listedBefore == m_listing)
        return;
    const bool hasNewRows = !before || !haveSameRows(*before, *m_shown);
    if (hasNewRows)
        m_levels->display(*m_shown);
    showListButtons();
    showDiagnoses(!before || !haveSame(*before, *m_shown, &ProcessorAnswers::diagnosis));
    if (m_listing == Listing::Rows)
        showRows(hasNewRows || listedBefore != m_listing);
    showSelection();
}

void ProcessorPage::showWaiting(const QString& text)
{
    m_diagnoses.reset();
    m_listing = Listing::Rows;
    m_advice->setText(text);
    m_levels->clear();
    m_culprits->display({});
    m_calls->display(nullptr, {});
    showListButtons();
    showListRemark({});
    m_source->clear();
}

Listing ProcessorPage::listingFor(const ProcessorChoice& choice) const
{
    const Listing wanted = choice.listing.value_or(Listing::Findings);
    if (wanted == Listing::Findings)
        return m_diagnoses && !m_diagnoses->rows().empty() ? wanted : Listing::Rows;
    return m_shown && m_shown->has(Grouping::Function) ? wanted : Listing::Rows;
}

void ProcessorPage::showListButtons()
{
    const bool hasSymbols = m_shown && m_shown->has(Grouping::Function);
    const bool hasFindings = m_diagnoses && !m_diagnoses->rows().empty();
    m_findingsButton->setVisible(hasFindings);
    m_findingsButton->setChecked(m_listing == Listing::Findings);
    for (const Grouping grouping : allGroupings) {
        m_groupingButtons[grouping]->setVisible(hasSymbols || (hasFindings && grouping == Grouping::Line));
        m_groupingButtons[grouping]->setChecked(m_listing == Listing::Rows && m_shown
                                                && grouping == m_shown->grouping());
    }
    m_callsButton->setVisible(hasSymbols);
    m_callsButton->setChecked(m_listing == Listing::Calls);
    // The findings are few, and leave their room to the source.
    const int rows = hasFindings ? static_cast<int>(m_diagnoses->rows().size()) : 0;
    const bool isShort = m_listing == Listing::Findings && hasSymbols;
    m_listCard->setMaximumHeight(isShort ? m_findings->heightForRows(std::max(rows, 2) + 2) : QWIDGETSIZE_MAX);
    m_findings->setVisible(m_listing == Listing::Findings);
    m_culprits->setVisible(m_listing == Listing::Rows);
    m_calls->setVisible(m_listing == Listing::Calls);
    m_details->setCurrentIndex(m_listing == Listing::Findings ? 1 : 0);
    m_source->setVisible(hasSymbols || !m_shown);
    if (!m_shown)
        m_listTitle->show("Misses");
    else if (m_listing == Listing::Findings)
        m_listTitle->show("Findings, by estimated time lost");
    else if (m_listing == Listing::Calls)
        m_listTitle->show(toQt(titleOf(m_shown->level())) + " misses" + (m_shown->isComparison() ? ", after" : ""));
    else
        m_listTitle->show(toQt(titleOf(m_shown->level())) + " misses" + coverageSuffix(m_shown->coverage()));
}

void ProcessorPage::showListRemark(const QString& remark)
{
    m_listRemark->setText(remark);
    m_listRemark->setVisible(!remark.isEmpty());
}

void ProcessorPage::showRows(bool areNew)
{
    if (!m_shown)
        return;
    const ProcessorFindings& findings = *m_shown;
    if (areNew) {
        m_rows = findings.rows(culpritsListed);
        m_culprits->display(findings.has(Grouping::Line) ? MissTable::ofCulprits(findings, m_rows) : MissTable());
        QStringList remarks;
        if (!findings.has(Grouping::Function))
            remarks.append(asSentence(findings.whyNoSymbols()));
        if (const std::string omissions = findings.omissions(findings.grouping()); !omissions.empty())
            remarks.append(asSentence(omissions));
        showListRemark(remarks.join(' '));
    }
    const auto found =
        std::ranges::find_if(m_rows, [&](const CulpritRow& row) { return row.culprit == findings.culprit(); });
    m_culprits->choose(found == m_rows.end() ? std::nullopt : std::optional<std::size_t>(found - m_rows.begin()));
}

void ProcessorPage::showDiagnoses(bool areNew)
{
    if (areNew) {
        m_selectedFinding = 0;
        m_findings->display(m_diagnoses ? tableOf(*m_diagnoses) : MissTable());
        m_findings->choose(m_selectedFinding);
    }
    if (m_listing == Listing::Findings)
        showListRemark({});
}

void ProcessorPage::showCalls(const ChartContext& context)
{
    if (!m_shown)
        return;
    const std::shared_ptr<const CallTree>& calls = m_shown->answers().back().calls;
    m_calls->display(calls, m_shown->level());
    if (context.scene.subjects().back().results().isSaved())
        showListRemark("Calls need the recording itself, which a saved analysis does not hold.");
    else if (!calls)
        showListRemark(context.waitingText(processorDiagnosisTopic));
    else if (calls->nodes.empty())
        showListRemark("This recording has no calls. A new one has them.");
    else
        showListRemark(calls->isPruned ? "There are so many paths that some deep calls count for their callers." : "");
}

void ProcessorPage::showSelection()
{
    if (!m_shown)
        return;
    std::optional<SourceCounts> source;
    if (m_listing == Listing::Findings && m_diagnoses) {
        const DiagnosisRow& row = m_diagnoses->rows().at(m_selectedFinding);
        m_finding->display(row, m_diagnoses->isComparison(), m_shown->answers()[row.subject].diagnosis->notes);
        source = sourceOf(row, *m_shown);
    } else if (const CallTreeView::Call* call = m_listing == Listing::Calls ? m_calls->selectedCall() : nullptr) {
        source = m_shown->sourceAround(call->line->file, call->line->line, m_shown->answers().size() - 1);
        if (source)
            source->raise(source->line, call->counts);
    } else {
        source = m_shown->sourceCounts();
    }
    m_source->display(source, *m_shown, m_document.traces().shownPaths());
}

} // namespace cachescope
