#include "ui/panels/side_panel.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "ui/dialogs/policy_chooser.h"
#include "ui/dialogs/policy_dialog.h"
#include "ui/panels/policy_table_view.h"

#include <QMenu>

namespace cachescope {
namespace {

QVBoxLayout* addCard(QVBoxLayout* column)
{
    QFrame* card = makeCard();
    column->addWidget(card);
    auto* layout = new QVBoxLayout(card);
    layout->setContentsMargins(10, 8, 10, 8);
    layout->setSpacing(5);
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
    , m_ttl(new TtlControls(document))
    , m_model(new PolicyModel(document, this))
    , m_note(plainLabel({}, "muted"))
    , m_summary(named(plainLabel({}, "summary"), "Summary"))
{
    auto* sheet = new QWidget;
    sheet->setProperty("role", "sheet");
    auto* column = new QVBoxLayout(sheet);
    column->setContentsMargins({});
    column->setSpacing(8);
    addCard(column)->addWidget(m_reading);

    m_tables = {makePolicyTable(m_model, "Policies", true), makePolicyTable(m_model, "Comparison at B", false),
                makePolicyTable(m_model, "Advice", false)};
    QVBoxLayout* policies = addCard(column);
    policies->addLayout(makeCapacityRow(0));
    policies->addLayout(makeCapacityRow(1));
    policies->addWidget(m_ttl);
    connect(m_tables[0]->selectionModel(), &QItemSelectionModel::selectionChanged, this, [this] {
        const QModelIndexList rows = m_tables[0]->selectionModel()->selectedRows();
        m_document.editChartOptions(
            [&](ChartOptions& options) { options.chosenPolicy = m_model->policyAt(rows.value(0)); });
    });
    policies->addWidget(m_tables[0]);
    policies->addWidget(m_tables[1]);
    policies->addLayout(makePolicyButtons());
    for (QLabel* label : {m_note, m_summary}) {
        label->setWordWrap(true);
        label->setTextInteractionFlags(Qt::TextSelectableByMouse);
        policies->addWidget(label);
    }
    // A sentence of changing length must not make the panel jump under a slider.
    m_summary->setAlignment(Qt::AlignTop);
    m_summary->setMinimumHeight(4 * fontMetrics().lineSpacing() + 16);

    QVBoxLayout* advice = addCard(column);
    advice->addLayout(makeAdviceRows());
    advice->addWidget(m_tables[2]);
    connect(m_tables[2], &QTableView::activated, this, [this](const QModelIndex& index) {
        const QVariant capacity =
            index.siblingAtColumn(static_cast<int>(PolicyColumn::Needs)).data(PolicyModel::ValueRole);
        if (capacity.isValid())
            m_document.setCapacity(0, static_cast<std::uint64_t>(capacity.toDouble()));
    });
    column->addStretch();

    setWidget(sheet);
    setWidgetResizable(true);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumWidth(fontMetrics().horizontalAdvance('0') * 51);
    for (const CheckedEdit* edit : findChildren<CheckedEdit*>())
        connect(edit, &CheckedEdit::rejected, &document, &Document::declined);
    connect(&document, &Document::changed, this, &SidePanel::refresh);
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
    connect(m_tables[0], &QTableView::doubleClicked, m_tune, &QPushButton::click);
    m_rank = makeLinkButton("&Rank all at A");
    m_rank->setToolTip("Try every policy at capacity A, and plot the best");
    connect(m_rank, &QPushButton::clicked, this, &SidePanel::rankingRequested);
    return makeRow({more, m_tune, nullptr, m_rank}, 2);
}

void SidePanel::tuneChosenPolicy()
{
    const ChartContext context{*m_document.scene(), m_document.chartOptions(), Theme::current()};
    // The one that is open must give up its sweep first.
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

QLayout* SidePanel::makeAdviceRows()
{
    m_target = new CheckedEdit("Target hit rate", [this](const std::string& text) {
        m_document.editView([target = parseTarget(text)](View& view) { view.targetHitRate = target; });
    });
    const auto takeBoth = [this](const std::string& text) {
        if (!trimmed(text).empty())
            parseLatency(text);
        takeLatencies();
    };
    m_hitLatency = new CheckedEdit("Hit latency", takeBoth);
    m_missLatency = new CheckedEdit("Miss latency", takeBoth);
    for (const auto& [edit, example] :
         {std::pair{m_target, "90%"}, {m_hitLatency, "4 ns"}, {m_missLatency, "100 ns"}}) {
        edit->setPlaceholderText(QString("e.g. ") + example);
        edit->setFixedWidth(fontMetrics().horizontalAdvance("e.g. 100 ns") + 20);
    }
    auto* rows = new QVBoxLayout;
    rows->addLayout(makeRow({makeBuddyLabel("&Target hit rate", m_target), nullptr, m_target}));
    rows->addLayout(makeRow({makeBuddyLabel("&Latency of a hit", m_hitLatency), nullptr, m_hitLatency,
                             makeBuddyLabel("miss", m_missLatency), m_missLatency}));
    return rows;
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
    m_ttl->refresh(*scene);
    for (std::size_t marker = 0; marker < m_sliders.size(); ++marker) {
        const Capacity capacity = scene->focus().capacities[marker];
        m_sliders[marker]->display(scene->scale().stops(), capacity.amount);
        m_sliders[marker]->setAccessibleDescription(toQt(scene->describe(capacity)));
        m_capacities[marker]->display(toQt(scene->scale().editText(capacity.amount)));
    }
    m_model->refresh(*scene);
    m_tune->setVisible(!scene->first().results().isSaved());
    m_rank->setVisible(!scene->first().results().isSaved());
    m_tune->setEnabled(!scene->first().results().isSaved());
    const PolicyTableColumns columns = policyTableColumns(*scene);
    for (std::size_t i = 0; i < m_tables.size(); ++i)
        showColumns(m_tables[i], columns[i]);
    m_note->setText(policyTableNote(*scene));
    m_note->setVisible(!m_note->text().isEmpty());
    m_summary->setText(toQt(summaryOf(*scene)));

    const View& view = scene->view();
    m_target->display(view.targetHitRate ? toQt(significant(*view.targetHitRate * 100, 8)) + '%' : "");
    // One half typed is not in the view yet, and must stay.
    if (view.latencies && m_hitLatency->text().isEmpty() && m_missLatency->text().isEmpty()
        && !m_hitLatency->isModified() && !m_missLatency->isModified()) {
        m_hitLatency->setText(toQt(shortDuration(view.latencies->hit.count())));
        m_missLatency->setText(toQt(shortDuration(view.latencies->miss.count())));
    }
}

} // namespace cachescope
