#include "ui/policy_panel/reading_controls.h"

#include "engine/core/humanize.h"
#include "ui/common/widgets.h"
#include "ui/tabs/feature.h"

namespace cachescope {
namespace {

constexpr const char* noBlocks = "None";

QWidget* rowWidget(std::initializer_list<QWidget*> widgets)
{
    auto* row = new QWidget;
    row->setLayout(makeRow(widgets));
    return row;
}

QString rateText(double rate)
{
    return rate == 1 ? "Off" : toQt(significant(rate * 100, 4)) + '%';
}

} // namespace

ReadingControls::ReadingControls(Document& document)
    : m_document(document)
    , m_blockSize(named(new QComboBox, "Block size"))
    , m_sampling(named(new QComboBox, "Sampling rate"))
    , m_ops{{{Ops::Fetch, new QCheckBox("Instructions")},
             {Ops::Read, new QCheckBox("Reads")},
             {Ops::Write, new QCheckBox("Writes")}}}

    , m_unit(named(new QComboBox, "Capacity unit"))
    , m_metric(named(new QComboBox, "What hit rates count"))
{
    m_blockSize->setEditable(true);
    m_blockSize->setInsertPolicy(QComboBox::NoInsert);
    m_blockSize->setCompleter(nullptr);
    m_blockSize->addItems({noBlocks, "16 B", "32 B", "64 B", "128 B", "512 B", "4 KiB", "16 KiB", "64 KiB", "2 MiB"});
    connect(m_blockSize, &QComboBox::activated, this, &ReadingControls::applyBlockSize);
    connect(m_blockSize->lineEdit(), &QLineEdit::editingFinished, this, &ReadingControls::applyBlockSize);

    for (const double rate : {1.0, 0.1, 0.01, 0.001})
        m_sampling->addItem(rateText(rate), rate);
    m_sampling->setToolTip("Estimate from a share of the keys, for traces that are too large to analyse exactly");
    connect(m_sampling, &QComboBox::activated, this, [this] {
        m_document.reload(
            [rate = m_sampling->currentData().toDouble()](ReadOptions& options) { options.sampleRate = rate; });
    });
    for (const auto& entry : m_ops)
        connect(entry.second, &QCheckBox::clicked, this, &ReadingControls::applyOps);

    m_unit->addItems({"objects", "bytes"});
    m_metric->addItems({"requests", "bytes"});
    connect(m_unit, &QComboBox::activated, this,
            [this](int index) { m_document.chooseUnit(static_cast<Unit>(index)); });
    connect(m_metric, &QComboBox::activated, this,
            [this](int index) { m_document.editView([&](View& view) { view.metric = static_cast<Metric>(index); }); });

    m_blockRow = rowWidget({makeBuddyLabel("Block si&ze", m_blockSize), m_blockSize});
    m_opsRow = rowWidget({m_ops[0].second, m_ops[1].second, m_ops[2].second, nullptr});
    m_unitRow = rowWidget(
        {makeBuddyLabel("Capacity i&n", m_unit), m_unit, nullptr, makeBuddyLabel("Rates of", m_metric), m_metric});
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(makeRow({m_blockRow, makeBuddyLabel("Sampling", m_sampling), m_sampling, nullptr}, 10));
    for (const Feature& feature : allFeatures()) {
        if (feature.makeReadingControls)
            layout->addWidget(feature.makeReadingControls(document));
    }
    layout->addWidget(m_opsRow);
}

void ReadingControls::refresh(const Scene& scene)
{
    const TraceInfo& info = scene.info();
    const bool canChange = m_document.traces().canReload() && !scene.first().results().isSaved();
    setToolTip(canChange ? "" : "Changing how the trace is read needs its file.");
    m_blockRow->setVisible(info.hasAddresses);
    m_blockRow->setEnabled(canChange);
    m_sampling->setEnabled(canChange);
    m_opsRow->setEnabled(canChange);

    // While a change is being loaded, the controls show what was asked for.
    if (m_document.traces().awaitedName())
        return;

    if (!m_blockSize->lineEdit()->isModified()) {
        const QString text =
            info.blockSize ? toQt(CapacitySpec::of({info.blockSize->count(), Unit::Bytes}).text()) : noBlocks;
        if (text != m_blockSize->currentText()) {
            m_blockSize->setCurrentIndex(m_blockSize->findText(text));
            m_blockSize->setEditText(text);
        }
    }
    if (m_sampling->findData(info.options.sampleRate) < 0)
        m_sampling->addItem(rateText(info.options.sampleRate), info.options.sampleRate);
    m_sampling->setCurrentIndex(m_sampling->findData(info.options.sampleRate));

    const std::array<std::uint64_t, 3> records{info.counts.fetches, info.counts.reads, info.counts.writes};
    m_opsRow->setVisible((std::count(records.begin(), records.end(), 0) < 2 && !info.playbackKind().playsCommands)
                         || info.options.ops != Ops::All);
    for (std::size_t i = 0; i < m_ops.size(); ++i) {
        const auto [ops, box] = m_ops[i];
        box->setChecked(overlap(info.options.ops, ops));
        box->setVisible(records[i] > 0 || !box->isChecked());
        box->setToolTip(toQt(counted(records[i], "record")));
    }

    const bool isLoading = scene.first().results().stage == Results::Stage::Loading;
    m_unitRow->setVisible(info.isSized);
    m_unitRow->setEnabled(!isLoading);
    m_unitRow->setToolTip(isLoading ? "Sizes are final only once the trace is read." : "");
    m_unit->setCurrentIndex(static_cast<int>(scene.resolved().unit));
    m_metric->setCurrentIndex(static_cast<int>(scene.resolved().metric));
}

void ReadingControls::applyBlockSize()
{
    const QString text = m_blockSize->currentText().trimmed();
    m_blockSize->lineEdit()->setModified(false);
    const auto size = parseBytes(text.toStdString());
    const auto scene = m_document.scene();
    if (text.compare(noBlocks, Qt::CaseInsensitive) != 0 && size.value_or(Bytes(0)) == Bytes(0))
        return emit m_document.declined('\'' + text + "' is no block size, such as 64 or 4 KiB.");
    if (!scene || size == scene->info().blockSize)
        return;
    const bool hasRanges = scene->info().kind == TraceKind::Memory || scene->info().kind == TraceKind::Storage;
    m_document.reload([&](ReadOptions& options) {
        options.blockSize = size;
        options.playback = size ? std::nullopt : options.playback;
        options.wholeRequests = !size && hasRanges;
    });
}

void ReadingControls::applyOps()
{
    Ops wanted = Ops::None;
    for (const auto& [ops, box] : m_ops)
        wanted = box->isChecked() ? wanted | ops : wanted;
    const bool keepsFetches = m_document.scene()->info().options.keepsFetchesForHardware.value_or(false);
    m_document.reload([&](ReadOptions& options) {
        options.ops = wanted;
        options.keepsFetchesForHardware = keepsFetches;
    });
}

} // namespace cachescope
