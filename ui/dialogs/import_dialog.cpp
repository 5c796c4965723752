#include "ui/dialogs/import_dialog.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/formats/registry.h"
#include "ui/background.h"

#include <QDialogButtonBox>
#include <QGridLayout>
#include <QHeaderView>

namespace cachescope {
namespace {

QWidget* makePreview(const QString& name, QStandardItemModel* model)
{
    QTableView* table = makeTable(name);
    table->setSortingEnabled(false);
    table->setModel(model);
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
    table->horizontalHeader()->setStretchLastSection(true);
    QFrame* card = makeCard();
    auto* layout = new QVBoxLayout(card);
    layout->addWidget(plainLabel(name, "title"));
    layout->addWidget(table);
    return card;
}

void addField(QGridLayout* grid, int row, int column, const QString& label, QWidget* field, int span = 1)
{
    grid->addWidget(makeBuddyLabel(label, field), 2 * row, column, 1, span);
    grid->addWidget(field, 2 * row + 1, column, 1, span);
    grid->setColumnStretch(column, 1);
}

std::optional<Records> parseRecords(const std::string& text)
{
    const auto count = parseCount(text);
    if (!count && !trimmed(text).empty())
        throw UsageError("give a whole number of records, or nothing");
    return count ? std::optional(Records(*count)) : std::nullopt;
}

} // namespace

ImportDialog::ImportDialog(TraceSource source, ReadOptions options, QWidget* parent)
    : QDialog(parent)
    , m_source(std::move(source))
    , m_options(std::move(options))
    , m_roles{{{"&Key column", &ColumnChoices::key, Role::Key},
               {"Si&ze column", &ColumnChoices::size, Role::Size},
               {"&Time column", &ColumnChoices::time, Role::Time},
               {"O&peration column", &ColumnChoices::op, Role::Op}}}
    , m_rows(new QStandardItemModel(this))
    , m_accesses(new QStandardItemModel(this))
    , m_verdict(named(plainLabel("Reading…"), "Reading"))
{
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle("Import " + toQt(m_source.name));
    resize(900, 600);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(makeLayoutControls());
    layout->addLayout(makeRangeControls());
    QHBoxLayout* previews =
        makeRow({makePreview("First rows", m_rows), makePreview("Resulting accesses", m_accesses)}, 8);
    previews->setStretch(0, 3);
    previews->setStretch(1, 2);
    layout->addLayout(previews, 1);
    m_verdict->setWordWrap(true);
    layout->addWidget(m_verdict);

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Open | QDialogButtonBox::Cancel);
    m_open = buttons->button(QDialogButtonBox::Open);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    layout->addWidget(buttons);
    edit([](ReadOptions&) {});
}

ImportDialog::~ImportDialog()
{
    m_previewStop.request_stop();
}

QLayout* ImportDialog::makeLayoutControls()
{
    m_format = named(new QComboBox, "Format");
    m_format->addItem("Detect", "");
    for (const Format& format : allFormats())
        m_format->addItem(toQt(format.title), toQt(format.name));
    connect(m_format, &QComboBox::activated, this, [this] {
        edit([this](ReadOptions& options) {
            options.format = m_format->currentData().toString().toStdString();
            if (options.format != "table")
                options.columns = {};
        });
    });

    m_separator = named(new QComboBox, "Separator");
    m_separator->addItems({"Detect", "comma", "semicolon", "tab", "bar", "space"});
    m_separator->setCurrentText(m_options.separator ? toQt(separatorName(*m_options.separator)) : "Detect");
    connect(m_separator, &QComboBox::activated, this, [this](int index) {
        edit([&](ReadOptions& options) {
            options.separator =
                index == 0 ? std::nullopt : std::optional(parseSeparator(m_separator->itemText(index).toStdString()));
        });
    });

    auto* header = named(new QComboBox, "First row");
    header->addItems({"Detect", "is a header", "is data"});
    header->setCurrentIndex(m_options.hasHeader ? 2 - static_cast<int>(*m_options.hasHeader) : 0);
    connect(header, &QComboBox::activated, this, [this](int index) {
        edit([&](ReadOptions& options) { options.hasHeader = index == 0 ? std::nullopt : std::optional(index == 1); });
    });

    auto* grid = new QGridLayout;
    addField(grid, 0, 0, "&Format", m_format, 2);
    addField(grid, 0, 2, "&Separator", m_separator);
    addField(grid, 0, 3, "First &row", header);
    for (std::size_t i = 0; i < m_roles.size(); ++i) {
        RoleBox& role = m_roles[i];
        role.box = named(new QComboBox, QString(role.label).remove('&'));
        role.box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        addField(grid, 1, static_cast<int>(i), role.label, role.box);
        connect(role.box, &QComboBox::activated, this, [this, &role] {
            edit([&](ReadOptions& options) {
                options.columns.*role.choice = role.box->currentData().toString().toStdString();
                // Only a table's columns can be chosen.
                if (options.columns.any())
                    options.format = "table";
            });
        });
    }
    return grid;
}

QLayout* ImportDialog::makeRangeControls()
{
    auto* grid = new QGridLayout;
    int column = 0;
    const auto add = [&](const QString& label, const QString& placeholder, std::uint64_t value,
                         const std::function<void(ReadOptions&, const std::string&)>& take) {
        auto* box = new CheckedEdit(QString(label).remove('&'), [this, take](const std::string& text) {
            edit([&](ReadOptions& options) { take(options, text); });
        });
        box->setPlaceholderText(placeholder);
        box->setText(value == 0 ? QString() : QString::number(value));
        connect(box, &CheckedEdit::rejected, this, [this](const QString& reason) {
            restyle(m_verdict, "role", "error");
            m_verdict->setText(reason);
            m_open->setEnabled(false);
        });
        addField(grid, 0, column++, label, box);
    };
    using Text = const std::string&;
    add("&Block size", "the format's own", m_options.blockSize.value_or(Bytes()).count(),
        [](ReadOptions& options, Text text) {
            if (!parseBytes(text) && !trimmed(text).empty())
                throw UsageError("give a size such as 64 or 4 KiB, or nothing");
            options.blockSize = parseBytes(text);
        });
    add("Sk&ip records", "0", m_options.skip.count(),
        [](ReadOptions& options, Text text) { options.skip = parseRecords(text).value_or(Records()); });
    add("&Limit to records", "all", m_options.limit.value_or(Records()).count(),
        [](ReadOptions& options, Text text) { options.limit = parseRecords(text); });
    add("&Warm-up records", "0", m_options.warmup.count(),
        [](ReadOptions& options, Text text) { options.warmup = parseRecords(text).value_or(Records()); });

    auto* whole = new QCheckBox("&Each request is one object, rather than split into blocks");
    whole->setChecked(m_options.wholeRequests);
    connect(whole, &QCheckBox::clicked, this,
            [this](bool isOn) { edit([&](ReadOptions& options) { options.wholeRequests = isOn; }); });
    grid->addWidget(whole, 2, 0, 1, column);
    return grid;
}

void ImportDialog::edit(const std::function<void(ReadOptions&)>& change)
{
    change(m_options);
    m_format->setCurrentIndex(m_format->findData(toQt(m_options.format)));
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
                show(*preview);
        });
}

void ImportDialog::show(const ImportPreview& preview)
{
    const bool isReadable = preview.problem.empty();
    const bool wasDetected = isReadable && m_options.format.empty();
    m_format->setItemText(0, wasDetected ? "Detected: " + toQt(formatNamed(preview.info.format).title) : "Detect");
    m_separator->setItemText(
        0, m_options.separator || !preview.roles ? "Detect" : "Detected: " + toQt(separatorName(preview.separator)));
    m_rows->clear();
    for (const std::vector<std::string>& row : preview.rows) {
        QList<QStandardItem*> items;
        for (const std::string& cell : row)
            items.append(new QStandardItem(toQt(cell)));
        m_rows->appendRow(items);
    }
    showRoles(preview, m_rows->columnCount());
    showAccesses(preview);

    QStringList lines{isReadable ? "Read as: " + toQt(preview.info.reading) + '.' : toQt(preview.problem) + '.'};
    for (const auto* remarks : {&preview.info.warnings, &preview.info.notes}) {
        for (const std::string& remark : *remarks)
            lines.append(asSentence(remark));
    }
    restyle(m_verdict, "role", isReadable ? "" : "error");
    m_verdict->setText(lines.join(' '));
    m_open->setEnabled(isReadable);
}

void ImportDialog::showRoles(const ImportPreview& preview, int columns)
{
    const auto nameOf = [&](std::size_t column) {
        return QString::number(column + 1)
               + (column < preview.columnNames.size() ? ": " + toQt(preview.columnNames[column]) : "");
    };
    QStringList headers;
    for (int column = 0; column < columns; ++column)
        headers.append(QString::number(column + 1));
    for (const RoleBox& role : m_roles) {
        const std::string& choice = m_options.columns.*role.choice;
        const std::optional<std::size_t> used = preview.roles ? preview.roles->firstWith(role.detected) : std::nullopt;
        role.box->clear();
        role.box->addItem(used && choice.empty() ? "Detected: " + nameOf(*used) : "Detect", "");
        if (role.choice != &ColumnChoices::key)
            role.box->addItem("None", "none");
        for (int column = 0; column < columns; ++column)
            role.box->addItem(nameOf(column), QString::number(column + 1));
        const QString chosen = used && !choice.empty() ? QString::number(*used + 1) : toQt(choice);
        role.box->setCurrentIndex(std::max(0, role.box->findData(chosen)));
        role.box->setEnabled(columns > 1);
        if (used && *used < static_cast<std::size_t>(columns))
            headers[static_cast<qsizetype>(*used)] += ": " + role.box->accessibleName().section(' ', 0, 0).toLower();
    }
    m_rows->setHorizontalHeaderLabels(headers);
}

void ImportDialog::showAccesses(const ImportPreview& preview)
{
    m_accesses->clear();
    QStringList headers{"Record", preview.info.blockSize ? "Block" : "Key"};
    if (preview.info.isSized)
        headers.append("Bytes");
    m_accesses->setHorizontalHeaderLabels(headers);
    for (const ImportPreview::Access& access : preview.accesses) {
        QList<QStandardItem*> items{new QStandardItem(QString::number(access.record)),
                                    new QStandardItem(toQt(access.key))};
        if (access.size)
            items.append(new QStandardItem(toQt(groupedDigits(access.size->count()))));
        m_accesses->appendRow(items);
    }
}

} // namespace cachescope
