#include "ui/policy_panel/side_panel.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/features/overview/overview_topics.h"
#include "engine/features/policy_panel/gains.h"
#include "engine/features/policy_panel/server_answer.h"
#include "ui/policy_panel/policy_chooser.h"
#include "ui/policy_panel/policy_dialog.h"
#include "ui/policy_panel/policy_table_view.h"
#include "ui/tabs/feature.h"

#include <QHeaderView>
#include <QMouseEvent>

namespace cachescope {
namespace {

QVBoxLayout* addCard(QVBoxLayout* column, const QString& title, int stretch = 0)
{
    QFrame* card = makeCard();
    column->addWidget(card, stretch);
    auto* layout = new QVBoxLayout(card);
    layout->setContentsMargins(10, 6, 10, 6);
    layout->setSpacing(4);
    if (!title.isEmpty())
        layout->addWidget(plainLabel(title, "title"));
    return layout;
}

/// "90", "90%" and "0.9" all mean the same.
std::optional<double> parseTarget(const std::string& text)
{
    if (trimmed(text).empty())
        return std::nullopt;
    const auto share = parseShare(text) ? parseShare(text) : parseShare(text + "%");
    if (!share)
        throw UsageError("the target is a hit rate, such as 90% or 0.9");
    return share;
}

} // namespace

SidePanel::SidePanel(Document& document)
    : m_document(document)
    , m_reading(new ReadingControls(document))

    , m_model(new PolicyModel(document, this))
    , m_gains(new GainsView)
    , m_note(plainLabel({}, "muted"))
    , m_summary(named(plainLabel({}, "summary"), "Summary"))
    , m_serverAnswer(named(plainLabel({}, "summary"), "Your server"))
{
    auto* sheet = new QWidget;
    sheet->setProperty("role", "sheet");
    auto* column = new QVBoxLayout(sheet);
    column->setContentsMargins({});
    column->setSpacing(6);

    m_tables = {makePolicyTable(m_model, "Policies", true), makePolicyTable(m_model, "Comparison at B", false),
                makePolicyTable(m_model, "Advice", false)};
    QVBoxLayout* size = addCard(column, "How big?");
    size->addWidget(m_serverAnswer);
    size->addWidget(m_reading->unitRow());
    size->addLayout(makeCapacityRow(0));
    size->addLayout(makeCapacityRow(1));
    for (const Feature& feature : allFeatures()) {
        if (feature.makeSizeControls)
            size->addWidget(feature.makeSizeControls(document));
    }
    size->addLayout(makeTargetRow());
    size->addWidget(m_tables[2]);

    QVBoxLayout* policies = addCard(column, "Which policy?");
    policies->addWidget(m_tables[0]);
    policies->addWidget(m_tables[1]);
    policies->addLayout(makePolicyButtons());
    policies->addWidget(m_note);
    m_simulate = makeLinkButton("Simulate them exactly");
    connect(m_simulate, &QPushButton::clicked, this,
            [this] { m_document.editView([](View& view) { view.simulatesLongStreams = true; }); });
    policies->addWidget(m_simulate, 0, Qt::AlignLeft);
    followPointerAndSelection();

    // This card takes up the slack, so that a sentence of changing length moves nothing else.
    QVBoxLayout* gains = addCard(column, "What would I gain?", 1);
    gains->addWidget(m_gains, 100);
    gains->addWidget(m_summary);
    gains->addStretch(1);
    gains->addLayout(makeLatencyRow());
    for (QLabel* label : {m_note, m_summary, m_serverAnswer}) {
        label->setWordWrap(true);
        label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    }
    addCard(column, {})->addWidget(m_reading);

    connect(m_tables[2], &QTableView::activated, this, [this](const QModelIndex& index) {
        const QVariant capacity =
            index.siblingAtColumn(static_cast<int>(PolicyColumn::Needs)).data(PolicyModel::ValueRole);
        if (capacity.isValid())
            m_document.setCapacity(0, static_cast<std::uint64_t>(capacity.toDouble()));
    });

    setWidget(sheet);
    setWidgetResizable(true);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumWidth(fontMetrics().horizontalAdvance('0') * 54);
    for (const CheckedEdit* edit : findChildren<CheckedEdit*>())
        connect(edit, &CheckedEdit::rejected, &document, &Document::declined);
    connect(&document, &Document::changed, this, &SidePanel::refresh);
}

Topics SidePanel::topics()
{
    return {&figuresTopic, &outlineTopic};
}

void SidePanel::followPointerAndSelection()
{
    QTableView* table = m_tables[0];
    connect(table->selectionModel(), &QItemSelectionModel::selectionChanged, this, [this, table] {
        const auto chosen = m_model->policyAt(table->selectionModel()->selectedRows().value(0));
        m_hasJustSelected = true;
        // A row may be on its way out of the model, which a refresh must not meet.
        QMetaObject::invokeMethod(
            this,
            [this, chosen] {
                m_document.editChartOptions([&](ChartOptions& options) { options.chosenPolicy = chosen; });
            },
            m_model->isRemovingRows() ? Qt::QueuedConnection : Qt::DirectConnection);
    });
    // A second click lets go of a row.
    connect(table, &QTableView::clicked, this, [this, table] {
        if (!std::exchange(m_hasJustSelected, false))
            table->clearSelection();
        m_hasJustSelected = false;
    });
    for (QTableView* each : m_tables) {
        each->viewport()->setMouseTracking(true);
        each->viewport()->installEventFilter(this);
    }
}

void SidePanel::resizeEvent(QResizeEvent* event)
{
    QScrollArea::resizeEvent(event);
    refresh();
}

bool SidePanel::eventFilter(QObject* watched, QEvent* event)
{
    const auto* table = qobject_cast<QTableView*>(watched->parent());
    if (table && (event->type() == QEvent::MouseMove || event->type() == QEvent::Leave)) {
        const QModelIndex index = event->type() == QEvent::Leave
                                      ? QModelIndex()
                                      : table->indexAt(static_cast<QMouseEvent*>(event)->position().toPoint());
        m_document.editChartOptions([&](ChartOptions& options) { options.hoveredPolicy = m_model->policyAt(index); });
    }
    return QScrollArea::eventFilter(watched, event);
}

QLayout* SidePanel::makeCapacityRow(std::size_t marker)
{
    const QString letter = marker == 0 ? "A" : "B";
    auto* slider = m_sliders[marker] = new StopSlider("Capacity " + letter);
    connect(slider, &StopSlider::moved, this,
            [this, marker](std::uint64_t amount, bool isMoving) { m_document.setCapacity(marker, amount, isMoving); });
    auto* edit = m_capacities[marker] =
        new CheckedEdit("Capacity " + letter + " value", [this, marker](const std::string& text) {
            const CapacitySpec spec = CapacitySpec::parse(text);
            if (const auto scene = m_document.scene())
                spec.resolve(scene->info());
            m_document.setCapacity(marker, spec);
        });
    edit->setToolTip("A count (4096), bytes (32 KiB) or a share of the footprint (10%)");
    edit->setFixedWidth(fontMetrics().horizontalAdvance("1234.5 MiB") + 16);
    return makeRow({makeBuddyLabel("Capacity &" + letter, slider), slider, edit});
}

QLayout* SidePanel::makePolicyButtons()
{
    QPushButton* more = makeLinkButton("More &policies…");
    connect(more, &QPushButton::clicked, this, [this] { showAlone(new PolicyChooser(m_document, window())); });
    m_tune = makeLinkButton("T&une…");
    m_tune->setToolTip("Duplicate or edit the selected row: its parameters and its admission");
    connect(m_tune, &QPushButton::clicked, this, &SidePanel::tuneChosenPolicy);
    connect(m_tables[0], &QTableView::doubleClicked, this, [this](const QModelIndex& index) {
        m_tables[0]->selectRow(index.row());
        m_tune->click();
    });
    m_rank = makeLinkButton("&Rank all at A");
    m_rank->setToolTip("Try every policy at capacity A, and plot the best");
    connect(m_rank, &QPushButton::clicked, this, &SidePanel::rankingRequested);
    return makeRow({more, m_tune, nullptr, m_rank}, 2);
}

void SidePanel::tuneChosenPolicy()
{
    const ChartContext context{*m_document.scene(), m_document.chartOptions(), Theme::current()};
    // The dialog that is open must give up its sweep first.
    if (const QPointer<QDialog> open = std::exchange(m_dialog, nullptr))
        open->reject();
    showAlone(new PolicyDialog(
        m_document, context.options.chosenPolicy.value_or(context.chosenPolicy().value_or(lruPolicy()).alone()),
        window()));
}

void SidePanel::showAlone(QDialog* dialog)
{
    if (m_dialog)
        m_dialog->reject();
    m_dialog = dialog;
    dialog->show();
    dialog->activateWindow();
}

QLayout* SidePanel::makeTargetRow()
{
    m_target = new CheckedEdit("Target hit rate", [this](const std::string& text) {
        m_document.editView([target = parseTarget(text)](View& view) { view.targetHitRate = target; });
    });
    m_target->setPlaceholderText("e.g. 90%");
    m_target->setFixedWidth(m_capacities[0]->minimumWidth());
    return makeRow({makeBuddyLabel("Or find it for a &target hit rate", m_target), nullptr, m_target});
}

QLayout* SidePanel::makeLatencyRow()
{
    const auto takeBoth = [this](const std::string& text) {
        if (!trimmed(text).empty())
            parseLatency(text);
        takeLatencies();
    };
    m_hitLatency = new CheckedEdit("Hit latency", takeBoth);
    m_missLatency = new CheckedEdit("Miss latency", takeBoth);
    for (const auto& [edit, example] : {std::pair{m_hitLatency, "4 ns"}, {m_missLatency, "100 ns"}}) {
        edit->setPlaceholderText(QString("e.g. ") + example);
        edit->setFixedWidth(fontMetrics().horizontalAdvance("e.g. 100 ns") + 20);
    }
    return makeRow({makeBuddyLabel("&Latency of a hit", m_hitLatency), nullptr, m_hitLatency,
                    makeBuddyLabel("miss", m_missLatency), m_missLatency});
}

void SidePanel::takeLatencies()
{
    std::optional<Latencies> latencies;
    if (!m_hitLatency->text().trimmed().isEmpty() && !m_missLatency->text().trimmed().isEmpty())
        latencies = {parseLatency(m_hitLatency->text().toStdString()),
                     parseLatency(m_missLatency->text().toStdString())};
    m_document.editView([&](View& view) { view.latencies = latencies; });
}

void SidePanel::refresh()
{
    const auto scene = m_document.scene();
    if (!scene)
        return;
    m_reading->refresh(*scene);
    m_serverAnswer->setText(capitalized(serverAnswerOf(*scene)));
    m_serverAnswer->setVisible(!m_serverAnswer->text().isEmpty());

    for (std::size_t marker = 0; marker < m_sliders.size(); ++marker) {
        const Capacity capacity = scene->resolved().capacities[marker];
        m_sliders[marker]->display(scene->scale().stops(), capacity.amount);
        m_sliders[marker]->setAccessibleDescription(toQt(scene->describe(capacity)));
        m_capacities[marker]->display(toQt(scene->scale().editText(capacity.amount)));
    }
    m_model->refresh(*scene);
    m_tune->setVisible(!scene->first().results().isSaved());
    m_rank->setVisible(!scene->first().results().isSaved());
    m_tune->setEnabled(!scene->first().results().isSaved());
    const PolicyTableColumns columns = policyTableColumns(*scene);
    // Rows grow only into the room that all else in the panel leaves.
    constexpr int linesOfAllElse = 46;
    const int line = fontMetrics().height();
    int rows = 0;
    for (std::size_t i = 0; i < m_tables.size(); ++i)
        rows += columns[i].empty() ? 0 : m_tables[i]->model()->rowCount();
    const int rowHeight = std::clamp((height() - linesOfAllElse * line) / std::max(1, rows), line + 7, line + 17);
    for (std::size_t i = 0; i < m_tables.size(); ++i) {
        m_tables[i]->verticalHeader()->setDefaultSectionSize(rowHeight);
        showColumns(m_tables[i], columns[i]);
    }
    m_note->setText(policyTableNote(*scene));
    m_note->setVisible(!m_note->text().isEmpty());
    m_simulate->setVisible(std::ranges::any_of(scene->subjects(), [](const Subject& subject) {
        return subject.resolved().drafts == ResolvedView::Drafts::KeptUnlessAsked
               && !subject.resolved().whyDraftsStay().empty();
    }));
    const ChartContext context{*scene, m_document.chartOptions(), Theme::current()};
    m_gains->setVisible(!scene->isComparison());
    m_gains->refresh(context);
    const std::optional<Policy> current = scene->isComparison() ? std::nullopt : context.chosenPolicy();
    m_summary->setText(toQt(summaryOf(*scene) + ' ' + (current ? equivalentMemory(*scene, *current) : "")).trimmed());
    m_summary->setVisible(!m_summary->text().isEmpty());

    const View& view = scene->view();
    m_target->display(view.targetHitRate ? toQt(significant(*view.targetHitRate * 100, 8)) + '%' : "");
    // A latency that has been typed without the other is not in the view yet, and must stay in its box.
    if (view.latencies && m_hitLatency->text().isEmpty() && m_missLatency->text().isEmpty()
        && !m_hitLatency->isModified() && !m_missLatency->isModified()) {
        m_hitLatency->setText(toQt(shortDuration(view.latencies->hit.count())));
        m_missLatency->setText(toQt(shortDuration(view.latencies->miss.count())));
    }
}

} // namespace cachescope
