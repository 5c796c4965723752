#include "ui/features/programs/programs_feature.h"

#include "engine/features/programs/processor_advice.h"
#include "engine/features/programs/processor_exports.h"
#include "engine/features/programs/processor_json.h"
#include "ui/actions/exporter.h"
#include "ui/actions/opener.h"
#include "ui/features/programs/own_reuse_chart.h"
#include "ui/features/programs/processor_page.h"
#include "ui/features/programs/processor_pages.h"
#include "ui/features/programs/program_bar.h"
#include "ui/features/programs/record_dialog.h"
#include "ui/features/programs/ways_chart.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

constexpr std::string_view processorTab = "Processor";

/// The window falls back on what there is, but a file must be of what was asked for.
void checkProcessorChoice(const Scene& scene, const ChartOptions& options)
{
    const auto choice = options.choices.get<ProcessorChoice>();
    const auto findings = ProcessorFindings::of(scene, choice);
    if (findings && findings->grouping() != choice.grouping)
        throw UsageError("--by: " + findings->whyNoSymbols());
    if (findings && choice.level && choice.level != findings->level())
        throw UsageError(fmt::format("--level: no references reach {} in this processor", nameOf(*choice.level)));
}

std::vector<Exhibit> processorExhibits()
{
    std::vector<Exhibit> exhibits{
        {.name = "processor",
         .title = "Processor: levels and advice",
         .topics = {&processorMissesTopic},
         .extraTopics = {&incidentalDiagnosisTopic, &processorWaysTopic, &processorReuseTopic},
         .page = paintProcessor,
         .sheet = Exhibit::Sheet::Wide,
         .csv = [](auto& scene, auto&) { return levelsCsv(scene); }},
        {.name = "processor-findings",
         .title = "Processor: findings",
         .topics = {&processorDiagnosisTopic},
         .page = paintFindings,
         .sheet = Exhibit::Sheet::Wide,
         .csv = [](auto& scene, auto&) { return diagnosisCsv(scene); }},
        {.name = "processor-misses",
         .title = "Processor: ranked misses",
         .topics = {&processorMissesTopic},
         .csv = [](const Scene& scene,
                   const ChartOptions& options) { return culpritsCsv(scene, options.choices.get<ProcessorChoice>()); },
         .callgrind = callgrindOf,
         .callgrindTopic = &processorCallsTopic},
        {.name = "processor-ways",
         .title = "Processor: size and ways",
         .topics = {&processorWaysTopic},
         .chart = waysChart,
         .card = {"Size and ways", waysAxis, {{"Log y", "Logarithmic miss rate by size", &logWaysMissRate}}},
         .csv = [](auto& scene, auto&) { return geometriesCsv(scene); }},
        {.name = "processor-reuse",
         .title = "Processor: reuse of the selected row",
         .topics = {&processorReuseTopic},
         .chart = ownReuseChart,
         .card = {"Reuse of the selected row",
                  ownReuseAxis,
                  {{"Log y", "Logarithmic share of references", &logOwnReuses}}},
         .csv =
             [](const Scene& scene, const ChartOptions& options) {
                 return culpritReuseCsv(scene, options.choices.get<ProcessorChoice>());
             }},
    };
    for (Exhibit& exhibit : exhibits) {
        exhibit.caption = processorSettings;
        exhibit.footnote = [](const Scene&) { return std::string(whatIsNotModelled); };
        exhibit.checkOptions = checkProcessorChoice;
    }
    return exhibits;
}

void askAndRecordProgram(const WindowParts& parts)
{
    const auto scene = parts.document.scene();
    const bool canCompare = scene && scene->info().isMemory();
    auto* dialog = new RecordDialog(parts.settings, canCompare ? toQt(scene->info().name) : "", &parts.window);
    QObject::connect(dialog, &QDialog::accepted, &parts.opener, [parts, dialog] {
        OpenRequest request{.source = programSource(dialog->program())};
        const auto open = dialog->compares() ? parts.document.scene() : nullptr;
        if (open)
            request.options = optionsForComparison({}, optionsAsRead(open->info()));
        parts.opener.start(request, open != nullptr);
    });
    dialog->open();
}

bool hasRecording(const Document& document)
{
    const TraceSource* newest = document.traces().newestProduced();
    return document.scene() && newest && runOf(*newest) && !newest->producer->isRunning();
}

void saveRecording(const WindowParts& parts)
{
    if (const TraceSource* newest = parts.document.traces().newestProduced())
        parts.exporter.askAndSaveProduced(newest->producer);
}

bool isOfProcessor(const Document& document)
{
    return document.scene() && hasProcessor(*document.scene());
}

void exportForKCachegrind(const WindowParts& parts)
{
    parts.exporter.askAndExportAs("Export for KCachegrind", {},
                                  {&exhibitNamed("processor-misses"), ExportFormat::Callgrind});
}

QWidget* makeProgramBar(const WindowParts& parts)
{
    auto* bar = new ProgramBar(parts.document);
    QObject::connect(bar, &ProgramBar::saveRequested, bar, [parts] { saveRecording(parts); });
    return bar;
}

void restoreProcessor(const Settings& settings, Document& document)
{
    document.editView([&](View& view) {
        chooseProcessor(view, processorIn(settings.value("view/processor").toString().toStdString()));
    });
}

void storeProcessor(Settings& settings, const Document& document)
{
    const std::optional<Processor> processor = chosenProcessor(document.view());
    settings.setValue("view/processor", processor ? toQt(toJsonText(*processor)) : "");
}

} // namespace

Feature programsFeature()
{
    using Group = FileAction::Group;
    return {
        .exhibits = processorExhibits(),
        // The panel's sliders and policies mean nothing for a real processor.
        .tab = {.title = processorTab,
                .menuTitle = "&Processor",
                .shortcut = "Ctrl+4",
                .exhibits = {"processor", "processor-findings", "processor-ways", "processor-reuse"},
                .makePage = makeWidget<ProcessorPage>,
                .showsPolicyPanel = false,
                .isFirstFor = [](const TraceInfo& info) { return info.format == "recording"; }},
        .fileActions = {{Group::Opening, "Record &Program…", "Ctrl+R", askAndRecordProgram, nullptr,
                         "Record a program…"},
                        {Group::Saving, "Sa&ve Recording…", "Ctrl+Shift+S", saveRecording, hasRecording},
                        {Group::Exporting, "Export for &KCachegrind…", "", exportForKCachegrind, isOfProcessor}},
        .fileFilter = "Recordings (*.csrec)",
        .remark = {"The real cache", &realCacheTopic, whereCurvesMislead, paintProcessorInReport,
                   &incidentalDiagnosisTopic},
        .makeBar = makeProgramBar,
        .restoreSettings = restoreProcessor,
        .storeSettings = storeProcessor,
    };
}

} // namespace cachescope
