#include "ui/features/stores/stores_feature.h"

#include "engine/features/overview/overview_topics.h"
#include "engine/features/stores/store_tables.h"
#include "engine/features/stores/store_topics.h"
#include "ui/actions/opener.h"
#include "ui/features/stores/capture_bar.h"
#include "ui/features/stores/capture_dialog.h"
#include "ui/features/stores/store_charts.h"
#include "ui/features/stores/store_controls.h"

namespace cachescope {
namespace {

void dragTtl(Document& document, double milliseconds, bool isMoving)
{
    const std::vector<std::uint64_t> stops = TtlControls::stopsFor(document.scene()->info());
    const std::chrono::milliseconds ttl(stops[nearestStop(stops, milliseconds)]);
    editStoreRules(
        document, [ttl](StoreRules& rules) { rules.ttl = ttl; }, isMoving);
}

void askAndCapture(const WindowParts& parts)
{
    auto* dialog = new CaptureDialog(parts.settings, &parts.window);
    QObject::connect(dialog, &QDialog::accepted, &parts.opener,
                     [parts, dialog] { parts.opener.start({.source = captureSource(dialog->request())}, false); });
    dialog->open();
}

bool hasFinishedCapture(const Document& document)
{
    return document.scene() && captureIn(document) && !captureIn(document)->isRunning();
}

} // namespace

Feature storesFeature()
{
    const Exhibit causes{
        .name = "miss-causes",
        .title = "Store: why it misses",
        .inclusion = Exhibit::Inclusion::ByDefault,
        .topics = {&storeTopic, &curvesTopic},
        .chart = missCausesChart,
        .card = {"Why it misses",
                 axes::capacity,
                 {{"Whole range", "From the smallest store", &switches::showsWholeRange},
                  {"Log x", "Logarithmic capacity of the store", &switches::logCapacity}}},
        .csv = [](auto& scene, auto& options) { return csv::missCauses(scene, options.zoom(axes::capacity)); },
    };
    const Exhibit ttls{
        .name = "hit-rate-by-ttl",
        .title = "Store: hit rate by TTL",
        .topics = {&ttlTopic},
        .chart = ttlChart,
        .card = {.name = "Hit rate by TTL", .axis = ttlAxis, .dragOwnMarker = dragTtl},
        .csv = [](auto& scene, auto&) { return csv::ttlCurves(scene); },
    };
    const Exhibit liveData{
        .name = "live-data",
        .title = "Store: live data",
        .topics = {&storeTopic, &workingSetTopic},
        .csv = [](auto& scene, auto& options) { return csv::liveData(scene, options.zoom(axes::time)); },
    };
    return {
        .exhibits = {causes, ttls, liveData},
        .tab = {"Store", "Stor&e", "Ctrl+5", {"miss-causes", "hit-rate-by-ttl"}},
        .fileActions = {{FileAction::Group::Opening, "Capture from Re&dis…", "Ctrl+Shift+R", askAndCapture, nullptr,
                         "Capture from Redis…"},
                        {FileAction::Group::Saving, "Save Capt&ure…", "", saveCapture, hasFinishedCapture}},
        .fileFilter = "Captures (*.cscap)",
        // A store's reuse distances say less than why it misses.
        .inPlaceOfHistogram = "miss-causes",
        .makeSizeControls = makeWidget<TtlControls>,
        .makeReadingControls = makeWidget<StoreControls>,
        .makeBar = [](const WindowParts& parts) -> QWidget* { return new CaptureBar(parts); },
    };
}

} // namespace cachescope
