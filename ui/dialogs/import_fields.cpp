#include "ui/dialogs/import_fields.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/reading/formats/detection/registry.h"

#include <QCheckBox>

namespace cachescope {
namespace {

constexpr int cellsInARow = 6;

using Text = const std::string&;

std::optional<Records> parseRecords(Text text)
{
    const auto count = parseCount(text);
    if (!count && !trimmed(text).empty())
        throw UsageError("give a whole number of records, or nothing");
    return count ? std::optional(Records(*count)) : std::nullopt;
}

void showSize(CheckedEdit* box, std::optional<Bytes> chosen, std::optional<Bytes> detected)
{
    box->display(chosen ? QString::number(chosen->count()) : "");
    box->setPlaceholderText(detected ? toQt(shortBytes(*detected)) : "none");
}

} // namespace

ImportFields::ImportFields(const ReadOptions& options, Edit edit)
    : m_edit(std::move(edit))
    , m_grid(new QGridLayout(this))
{
    m_grid->setContentsMargins({});
    addLayoutBoxes();
    m_addressUnit = addSize("&Address unit", &ReadOptions::addressUnit);
    m_sizeUnit = addSize("Si&ze unit", &ReadOptions::sizeUnit);
    m_blockSize = addSize("&Block size", &ReadOptions::blockSize);
    addRangeBoxes(options);
}

void ImportFields::addField(const QString& label, QWidget* field, int span)
{
    const int row = m_cell / cellsInARow;
    const int column = m_cell % cellsInARow;
    m_grid->addWidget(makeBuddyLabel(label, named(field, QString(label).remove('&'))), 2 * row, column, 1, span);
    m_grid->addWidget(field, 2 * row + 1, column, 1, span);
    m_cell += span;
}

void ImportFields::addLayoutBoxes()
{
    m_format = new QComboBox;
    m_format->addItem("Detect", "");
    std::vector<Format> formats(allFormats().begin(), allFormats().end());
    std::sort(formats.begin(), formats.end(),
              [](auto& one, auto& other) { return lowerCased(one.title) < lowerCased(other.title); });
    for (const Format& format : formats)
        m_format->addItem(toQt(format.title), toQt(format.name));
    connect(m_format, &QComboBox::activated, this, [this] {
        m_edit([this](ReadOptions& edited) {
            edited.format = m_format->currentData().toString().toStdString();
            edited.columns = {};
            edited.addressUnit = edited.sizeUnit = std::nullopt;
        });
    });
    addField("&Format", m_format, 2);

    m_separator = new QComboBox;
    m_separator->addItems({"Detect", "comma", "semicolon", "tab", "bar", "space"});
    connect(m_separator, &QComboBox::activated, this, [this](int index) {
        m_edit([&](ReadOptions& edited) {
            edited.separator =
                index == 0 ? std::nullopt : std::optional(parseSeparator(m_separator->itemText(index).toStdString()));
        });
    });
    addField("&Separator", m_separator, 2);

    m_header = new QComboBox;
    m_header->addItems({"Detect", "is a header", "is data"});
    connect(m_header, &QComboBox::activated, this, [this](int index) {
        m_edit([&](ReadOptions& edited) { edited.hasHeader = index == 0 ? std::nullopt : std::optional(index == 1); });
    });
    addField("First &row", m_header, 2);
    for (int column = 0; column < cellsInARow; ++column)
        m_grid->setColumnStretch(column, 1);
}

CheckedEdit* ImportFields::addText(const QString& label, const std::function<void(ReadOptions&, Text)>& take)
{
    auto* box =
        new CheckedEdit(label, [this, take](Text text) { m_edit([&](ReadOptions& edited) { take(edited, text); }); });
    connect(box, &CheckedEdit::rejected, this, &ImportFields::rejected);
    addField(label, box);
    return box;
}

CheckedEdit* ImportFields::addSize(const QString& label, std::optional<Bytes> ReadOptions::*size)
{
    return addText(label, [size](ReadOptions& edited, Text text) {
        if (parseBytes(text).value_or(Bytes()) == Bytes() && !trimmed(text).empty())
            throw UsageError("give a size such as 512 or 4 KiB, or nothing");
        edited.*size = parseBytes(text);
    });
}

void ImportFields::addRangeBoxes(const ReadOptions& options)
{
    const auto start = [](CheckedEdit* box, const char* placeholder, Records value) {
        box->setPlaceholderText(placeholder);
        box->setText(value == Records() ? QString() : QString::number(value.count()));
    };
    start(addText("Sk&ip records",
                  [](ReadOptions& edited, Text text) { edited.skip = parseRecords(text).value_or(Records()); }),
          "0", options.skip);
    start(addText("&Limit to records", [](ReadOptions& edited, Text text) { edited.limit = parseRecords(text); }),
          "all", options.limit.value_or(Records()));
    start(addText("&Warm-up records",
                  [](ReadOptions& edited, Text text) { edited.warmup = parseRecords(text).value_or(Records()); }),
          "0", options.warmup);

    auto* whole = new QCheckBox("&Each request is one object, rather than split into blocks");
    whole->setChecked(options.wholeRequests);
    connect(whole, &QCheckBox::clicked, this,
            [this](bool isOn) { m_edit([&](ReadOptions& edited) { edited.wholeRequests = isOn; }); });
    m_grid->addWidget(whole, m_grid->rowCount(), 0, 1, cellsInARow);
}

void ImportFields::display(const ReadOptions& options, const ImportPreview& preview)
{
    const bool wasDetected = preview.problem.empty() && options.format.empty();
    m_format->setItemText(0, wasDetected ? "Detected: " + toQt(formatNamed(preview.info.format).title) : "Detect");
    m_format->setCurrentIndex(m_format->findData(toQt(options.format)));
    const bool showsSeparator = !options.separator && preview.usesColumns && preview.info.format != "jsonl";
    m_separator->setItemText(0,
                             showsSeparator ? "Detected: " + toQt(separatorName(preview.columns.separator)) : "Detect");
    m_separator->setCurrentIndex(options.separator ? m_separator->findText(toQt(separatorName(*options.separator)))
                                                   : 0);
    m_header->setCurrentIndex(options.hasHeader ? 2 - static_cast<int>(*options.hasHeader) : 0);
    showSize(m_addressUnit, options.addressUnit, preview.columns.addressUnit);
    showSize(m_sizeUnit, options.sizeUnit,
             preview.columns.firstWith(Role::Size) ? std::optional(preview.columns.sizeUnit) : std::nullopt);
    showSize(m_blockSize, options.blockSize, preview.info.blockSize);
}

} // namespace cachescope
