#include "ui/dialogs/import_dialog.h"

#include "engine/core/humanize.h"
#include "ui/common/background.h"

#include <QDialogButtonBox>

namespace cachescope {
namespace {

constexpr int mostCandidatesInView = 5;

QWidget* makeTitledCard(QLabel* title, QWidget* content)
{
    QFrame* card = makeCard();
    auto* layout = new QVBoxLayout(card);
    layout->addWidget(title);
    layout->addWidget(content);
    return card;
}

QTableView* makePreviewTable(const QString& name, QStandardItemModel* model)
{
    QTableView* table = makeTable(name);
    table->setSortingEnabled(false);
    table->setModel(model);
    table->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    return table;
}

} // namespace

ImportDialog::ImportDialog(TraceSource source, ReadOptions options, const std::vector<Choice>& choices, QWidget* parent)
    : QDialog(parent)
    , m_source(std::move(source))
    , m_options(std::move(options))
    , m_members(named(new QComboBox, "File in the archive"))
    , m_candidates(named(new QListWidget, "Candidates"))
    , m_question(named(plainLabel({}, "title"), "Question"))
    , m_fields(new ImportFields(m_options, [this](const auto& change) { edit(change); }))
    , m_rows(new QStandardItemModel(this))
    , m_accesses(new QStandardItemModel(this))
    , m_verdict(named(plainLabel("Reading…"), "Reading"))
{
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle("Import " + toQt(m_source.name));
    resize(1000, 680);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(makeMemberRow());
    layout->addWidget(makeCandidateCard());
    layout->addWidget(m_fields);
    layout->addLayout(makePreviews(), 1);
    m_verdict->setWordWrap(true);
    layout->addWidget(m_verdict);
    connect(m_fields, &ImportFields::rejected, this, [this](const QString& reason) { showVerdict(reason, false); });

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Open | QDialogButtonBox::Cancel);
    m_open = buttons->button(QDialogButtonBox::Open);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    layout->addWidget(buttons);

    if (!choices.empty() && !choices.front().member.empty()) {
        offerMembers(choices);
        return;
    }
    edit([](ReadOptions&) {});
    const auto members = std::make_shared<std::vector<Choice>>();
    runInBackground(
        this,
        [members, archive = m_source, stop = m_listingStop.get_token()] { *members = memberChoicesOf(archive, stop); },
        [this, members](const std::optional<Failure>&) {
            if (members->size() > 1)
                offerMembers(*members);
        });
}

ImportDialog::~ImportDialog()
{
    m_previewStop.request_stop();
    m_listingStop.request_stop();
}

ReadOptions ImportDialog::options() const
{
    return m_preview.choices.empty() ? m_options : m_preview.choices.front().appliedTo(m_options);
}

QWidget* ImportDialog::makeMemberRow()
{
    m_memberRow = new QWidget;
    QHBoxLayout* row = makeRow({makeBuddyLabel("File in the archi&ve", m_members), m_members});
    row->setStretch(1, 1);
    m_memberRow->setLayout(row);
    m_memberRow->hide();
    m_members->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    connect(m_members, &QComboBox::activated, this, [this] {
        m_candidateOptions.clear();
        m_candidateCard->hide();
        edit([this](ReadOptions& edited) {
            // The format and columns chosen for one file in the archive need not suit the next.
            edited.member = m_members->currentData().toByteArray().toStdString();
            edited.format.clear();
            edited.columns = {};
            edited.addressUnit = edited.sizeUnit = std::nullopt;
        });
    });
    return m_memberRow;
}

QWidget* ImportDialog::makeCandidateCard()
{
    m_question->setWordWrap(true);
    m_candidates->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_candidateCard = makeTitledCard(m_question, m_candidates);
    m_candidateCard->hide();
    // Follows the selection, not the current row: merely getting the focus makes a row current, which must not undo the
    // roles that were set.
    connect(m_candidates, &QListWidget::itemSelectionChanged, this, [this] {
        const QModelIndexList selected = m_candidates->selectionModel()->selectedRows();
        if (selected.isEmpty())
            return;
        edit([&](ReadOptions& edited) {
            const ReadOptions& chosen = m_candidateOptions.at(static_cast<std::size_t>(selected.front().row()));
            edited.hasHeader = chosen.hasHeader ? chosen.hasHeader : edited.hasHeader;
            std::tie(edited.format, edited.separator, edited.columns, edited.addressUnit, edited.sizeUnit, edited.ops) =
                std::tie(chosen.format, chosen.separator, chosen.columns, chosen.addressUnit, chosen.sizeUnit,
                         chosen.ops);
        });
    });
    return m_candidateCard;
}

QLayout* ImportDialog::makePreviews()
{
    QTableView* rows = makePreviewTable("First rows", m_rows);
    m_roles = new RoleHeader(rows);
    rows->setHorizontalHeader(m_roles);
    connect(m_roles, &RoleHeader::roleChosen, this, [this](std::size_t column, Role role) {
        m_candidates->clearSelection();
        edit([&](ReadOptions& edited) { edited = m_preview.withRole(edited, column, role); });
    });
    QTableView* accesses = makePreviewTable("Resulting accesses", m_accesses);
    accesses->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    accesses->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
    accesses->horizontalHeader()->setStretchLastSection(true);

    QHBoxLayout* previews = makeRow({makeTitledCard(plainLabel("First rows", "title"), rows),
                                     makeTitledCard(plainLabel("Resulting accesses", "title"), accesses)},
                                    8);
    previews->setStretch(0, 2);
    previews->setStretch(1, 1);
    return previews;
}

void ImportDialog::offerMembers(const std::vector<Choice>& members)
{
    for (const Choice& member : members)
        m_members->addItem(toQt(member.member + "  (" + member.label + ")"), QByteArray::fromStdString(member.member));
    m_memberRow->show();
    m_members->setFocus();
    const int current = m_members->findData(QByteArray::fromStdString(m_options.member));
    m_members->setCurrentIndex(std::max(current, 0));
    if (current < 0)
        edit([&](ReadOptions& edited) { edited.member = members.front().member; });
}

void ImportDialog::offerCandidates()
{
    const QSignalBlocker quiet(m_candidates);
    m_candidates->clear();
    m_candidateOptions.clear();
    for (const Choice& choice : m_preview.choices) {
        m_candidates->addItem(toQt(choice.label));
        m_candidateOptions.push_back(choice.appliedTo(m_options));
    }
    const bool isGuess = m_preview.problem.empty();
    m_question->setText(
        isGuess ? asSentence(m_preview.guess) + " Which is it?"
                : "The file does not say how to read it. Pick a candidate, or set the columns' roles below.");
    m_candidates->setCurrentRow(isGuess ? 0 : -1);
    m_candidates->setFixedHeight(m_candidates->sizeHintForRow(0) * std::min(m_candidates->count(), mostCandidatesInView)
                                 + 4);
    const bool isFirstQuestion = m_candidateCard->isHidden() && m_memberRow->isHidden();
    m_candidateCard->show();
    if (isGuess && isFirstQuestion)
        m_candidates->setFocus();
}

void ImportDialog::edit(const std::function<void(ReadOptions&)>& change)
{
    change(m_options);
    m_preview.choices.clear();
    std::exchange(m_previewStop, std::stop_source()).request_stop();
    const std::stop_token stop = m_previewStop.get_token();
    const auto preview = std::make_shared<ImportPreview>();
    runInBackground(
        this,
        [preview, source = m_source, options = m_options, stop] { *preview = previewImport(source, options, stop); },
        [this, preview, stop](const std::optional<Failure>& failure) {
            if (failure)
                preview->problem = failure->message;
            if (!stop.stop_requested())
                display(std::move(*preview));
        });
}

void ImportDialog::display(ImportPreview preview)
{
    // If the roles chosen so far give no reading yet, keep showing them, since the user's next choice may complete
    // them.
    if (!preview.usesColumns && m_options.columns.any()
        && preview.columns.roles.size() == m_preview.columns.roles.size()) {
        preview.columns = m_preview.columns;
        preview.usesColumns = true;
    }
    m_preview = std::move(preview);
    const bool isReadable = m_preview.problem.empty();
    if (!m_preview.choices.empty() && m_preview.choices.front().member.empty()
        && (isReadable || m_candidateOptions.empty()))
        offerCandidates();
    m_fields->display(m_options, m_preview);
    showRows();
    showAccesses();

    QStringList lines{isReadable ? "Read as: " + toQt(m_preview.info.reading) + '.' : toQt(m_preview.problem) + '.'};
    for (const auto* remarks : {&m_preview.info.warnings, &m_preview.info.notes}) {
        for (const std::string& remark : *remarks)
            lines.append(asSentence(remark));
    }
    showVerdict(lines.join(' '), isReadable);
}

void ImportDialog::showVerdict(const QString& text, bool isReadable)
{
    restyle(m_verdict, "role", isReadable ? "" : "error");
    m_verdict->setText(text);
    m_open->setEnabled(isReadable);
}

void ImportDialog::showRows()
{
    const ColumnUse& columns = m_preview.columns;
    m_rows->setRowCount(static_cast<int>(m_preview.rows.size()));
    m_rows->setColumnCount(static_cast<int>(std::max<std::size_t>(columns.roles.size(), 1)));
    QStringList headers;
    for (std::size_t column = 0; column < columns.roles.size(); ++column)
        headers.append(toQt(columns.nameOf(column)));
    // A header that fits itself to its contents would do so again for every cell.
    m_roles->setSectionResizeMode(QHeaderView::Fixed);
    m_rows->setHorizontalHeaderLabels(headers.isEmpty() ? QStringList{"Bytes"} : headers);
    for (std::size_t row = 0; row < m_preview.rows.size(); ++row) {
        for (std::size_t column = 0; column < m_preview.rows[row].size(); ++column)
            m_rows->setItem(static_cast<int>(row), static_cast<int>(column),
                            new QStandardItem(toQt(m_preview.rows[row][column])));
    }
    m_roles->setSectionResizeMode(QHeaderView::ResizeToContents);
    m_roles->display(columns.roles, m_preview.usesColumns);
}

void ImportDialog::showAccesses()
{
    m_accesses->clear();
    QStringList headers{"Record", m_preview.info.blockSize ? "Block" : "Key"};
    if (m_preview.info.isSized)
        headers.append("Bytes");
    m_accesses->setHorizontalHeaderLabels(headers);
    for (const ImportPreview::Access& access : m_preview.accesses) {
        QList<QStandardItem*> items{new QStandardItem(QString::number(access.record)),
                                    new QStandardItem(toQt(access.key))};
        if (access.size)
            items.append(new QStandardItem(toQt(groupedDigits(access.size->count()))));
        m_accesses->appendRow(items);
    }
}

} // namespace cachescope
