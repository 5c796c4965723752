#include "ui/features/stores/store_controls.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/features/stores/ttl_curve.h"

#include <QVBoxLayout>

namespace cachescope {

StoreControls::StoreControls(Document& document)
    : m_document(document)
    , m_isStore(named(new QCheckBox("&Key-value store, with writes, deletes and TTLs"), "Key-value store"))
    , m_fills(new QCheckBox("A miss stores its key"))
    , m_lacksUnwritten(new QCheckBox("Unwritten keys are absent"))
    , m_serverSizes(new QCheckBox("Allocator's sizes"))
    , m_overhead(new CheckedEdit("Overhead for each key",
                                 [this](const std::string& text) {
                                     const auto bytes = trimmed(text).empty() ? Bytes() : parseBytes(text);
                                     if (!bytes)
                                         throw UsageError("the overhead is a size, such as 56 or 1 KiB");
                                     m_document.reload([&](ReadOptions& options) { options.keyOverhead = *bytes; });
                                 }))
    , m_overheadLabel(makeBuddyLabel("Overhead", m_overhead))
{
    m_isStore->setToolTip(
        "Only reads count as hits or misses. A write stores its key, a delete removes it, and keys expire.");
    m_fills->setToolTip("As in a look-aside or read-through cache. Without it, only the trace's writes store keys.");
    m_overhead->setToolTip("The server's own memory for each key, which is added to its size");
    m_overhead->setFixedWidth(fontMetrics().horizontalAdvance("1234 KiB") + 16);
    connect(m_isStore, &QCheckBox::clicked, this, [this](bool isOn) {
        m_document.reload([isOn](ReadOptions& options) { options.playback = isOn ? storePlayback() : Playback(); });
    });
    connect(m_fills, &QCheckBox::clicked, this,
            [this](bool isOn) { editStoreRules(m_document, [isOn](StoreRules& rules) { rules.fills = isOn; }); });
    m_lacksUnwritten->setToolTip(
        "A key that is read and never written does not exist. Without this, it was cached before the trace.");
    m_serverSizes->setToolTip("Estimates each key's memory in Redis, with the allocator's size classes");
    connect(m_lacksUnwritten, &QCheckBox::clicked, this, [this](bool isOn) {
        editStoreRules(m_document, [isOn](StoreRules& rules) { rules.unwrittenAreAbsent = isOn; });
    });
    connect(m_serverSizes, &QCheckBox::clicked, this,
            [this](bool isOn) { m_document.reload([isOn](ReadOptions& options) { options.sizesAsServer = isOn; }); });

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(m_isStore);
    layout->addLayout(makeRow({m_fills, nullptr, m_overheadLabel, m_overhead}));
    layout->addLayout(makeRow({m_lacksUnwritten, nullptr, m_serverSizes}));
    connect(&document, &Document::changed, this, [this] {
        if (const auto scene = m_document.scene())
            refresh(*scene);
    });
}

void StoreControls::refresh(const Scene& scene)
{
    const TraceInfo& info = scene.info();
    const bool isSaved = scene.first().results().isSaved();
    setVisible(isStore(info) || (canBeStore(info) && (info.counts.hasCommands || info.clock != ClockKind::None)));
    m_isStore->setEnabled(m_document.traces().canReload() && !isSaved);
    m_overhead->setEnabled(m_isStore->isEnabled());
    m_fills->setEnabled(!isSaved);
    m_fills->setVisible(isStore(info));
    m_fills->setChecked(storeRulesOf(scene.resolved().playback).fills);
    // A capture knows what the next three stand for.
    const bool isGuesswork = isStore(info) && !info.observedServer;
    m_overhead->setVisible(isGuesswork && info.isSized);
    m_overheadLabel->setVisible(isGuesswork && info.isSized);
    m_lacksUnwritten->setVisible(isGuesswork && info.counts.writes > 0);
    m_lacksUnwritten->setEnabled(!isSaved && m_fills->isChecked());
    m_lacksUnwritten->setChecked(storeRulesOf(scene.resolved().playback).unwrittenAreAbsent);
    m_serverSizes->setVisible(isGuesswork && !info.server().empty());
    m_serverSizes->setEnabled(m_isStore->isEnabled());
    // While a change is being loaded, the controls show what was asked for.
    if (!m_document.traces().awaitedName()) {
        m_isStore->setChecked(isStore(info));
        m_serverSizes->setChecked(info.options.sizesAsServer);
        m_overhead->display(toQt(CapacitySpec::of({info.options.keyOverhead.count(), Unit::Bytes}).text()));
    }
}

TtlControls::TtlControls(Document& document)
    : m_document(document)
    , m_slider(new StopSlider("TTL"))
    , m_edit(new CheckedEdit("TTL value",
                             [this](const std::string& text) {
                                 const auto ttl = trimmed(text).empty() ? std::nullopt : std::optional(parseTtl(text));
                                 editStoreRules(m_document, [ttl](StoreRules& rules) { rules.ttl = ttl; });
                             }))
    , m_keepsOwn(new QCheckBox("Only for keys that have no TTL in the trace"))
{
    m_edit->setFixedWidth(fontMetrics().horizontalAdvance("1234.5 MiB") + 16);
    connect(m_slider, &StopSlider::moved, this, [this](std::uint64_t milliseconds, bool isMoving) {
        const bool isAsTraced = m_slider->value() == m_slider->maximum();
        const auto ttl = isAsTraced ? std::nullopt : std::optional<Duration>(std::chrono::milliseconds(milliseconds));
        editStoreRules(
            m_document, [ttl](StoreRules& rules) { rules.ttl = ttl; }, isMoving);
    });
    connect(m_keepsOwn, &QCheckBox::clicked, this, [this](bool isOn) {
        editStoreRules(m_document, [isOn](StoreRules& rules) { rules.keepsOwnTtls = isOn; });
    });

    QLabel* label = makeBuddyLabel("TTL", m_slider);
    label->setMinimumWidth(fontMetrics().horizontalAdvance("Capacity A") + 2);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(3);
    layout->addLayout(makeRow({label, m_slider, m_edit}));
    layout->addWidget(m_keepsOwn);
    connect(&document, &Document::changed, this, [this] {
        if (const auto scene = m_document.scene())
            refresh(*scene);
    });
}

std::vector<std::uint64_t> TtlControls::stopsFor(const TraceInfo& info)
{
    std::vector<std::uint64_t> stops;
    for (const Duration ttl : ttlStopsFor(info))
        stops.push_back(static_cast<std::uint64_t>(ttl / std::chrono::milliseconds(1)));
    stops.push_back(stops.empty() ? 1 : 4 * stops.back());
    return stops;
}

void TtlControls::refresh(const Scene& scene)
{
    setVisible(isStore(scene.info()));
    if (isHidden())
        return;
    const StoreRules rules = storeRulesOf(scene.resolved().playback);
    const std::vector<std::uint64_t> stops = stopsFor(scene.info());
    const bool hasTtls = scene.info().counts.commands.ttls > 0;
    const bool isSaved = scene.first().results().isSaved();
    setEnabled(stops.size() > 1 && !isSaved);
    setToolTip(isEnabled() ? "What if keys lived this long? Such as 30s, 5min or never. Empty: as in the trace."
               : isSaved   ? "Another TTL needs the trace itself, which a saved analysis does not hold."
                           : "A TTL needs the time of each record, and this trace has no usable times.");
    m_slider->display(stops,
                      rules.ttl ? static_cast<std::uint64_t>(*rules.ttl / std::chrono::milliseconds(1)) : stops.back());
    m_edit->display(rules.ttl ? toQt(ttlText(*rules.ttl)) : "");
    m_edit->setPlaceholderText(stops.size() == 1 ? "no times" : (hasTtls ? "as traced" : "none"));
    m_keepsOwn->setVisible(hasTtls && (rules.ttl || rules.keepsOwnTtls));
    m_keepsOwn->setChecked(rules.keepsOwnTtls);
}

void editStoreRules(Document& document, const std::function<void(StoreRules&)>& edit, bool isMoving)
{
    const auto scene = document.scene();
    if (!scene || !isStore(scene->info()))
        return;
    StoreRules rules = storeRulesOf(scene->resolved().playback);
    edit(rules);
    document.setPlayback(storePlayback(rules), isMoving);
}

} // namespace cachescope
