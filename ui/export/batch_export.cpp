#include "ui/export/batch_export.h"

#include "engine/core/atomic_file.h"
#include "engine/core/text.h"
#include "engine/features/hot_spots/hot_spots.h"
#include "engine/features/ranking/ranking.h"
#include "engine/session/messages/saved_limits.h"
#include "engine/session/saving/saved_analysis.h"
#include "ui/export/rendering.h"

#include <fmt/format.h>

#include <filesystem>

namespace cachescope {
namespace {

std::vector<ExportChoice> choicesOf(const BatchExport& job)
{
    std::vector<const Exhibit*> exhibits = job.exhibits;
    for (const Exhibit& exhibit : allExhibits()) {
        const bool isUsual =
            isOneOf(exhibit.name, "dashboard miss-rate-curve reuse-histogram working-set report policies miss-causes")
            || (exhibit.callgrind && std::count(job.formats.begin(), job.formats.end(), ExportFormat::Callgrind) > 0);
        // These suit few runs, and must be named.
        if (job.wantsAll ? !isOneOf(exhibit.name, "ranking steps") : job.exhibits.empty() && isUsual)
            exhibits.push_back(&exhibit);
    }
    std::vector<ExportChoice> choices;
    for (const Exhibit* exhibit : exhibits) {
        const std::size_t before = choices.size();
        for (const ExportFormat format : job.formats) {
            if (exhibit->supports(format))
                choices.push_back({exhibit, format, job.size});
        }
        // One that was asked for by name comes in the only format that it has.
        if (choices.size() == before && !job.exhibits.empty())
            choices.push_back(
                {exhibit, exhibit->supports(ExportFormat::Pdf) ? ExportFormat::Pdf : ExportFormat::Csv, job.size});
    }
    return choices;
}

std::string pathOf(const std::filesystem::path& folder, const ExportChoice& choice)
{
    return folder / fmt::format("{}.{}", choice.exhibit->name, suffixOf(choice.format).toStdString());
}

/// Finds now what would otherwise fail after hours of analysis. It makes nothing, since the trace may yet be refused.
void checkDestination(const std::string& folder, const std::vector<ExportChoice>& choices,
                      const std::vector<OpenRequest>& traces)
{
    namespace fs = std::filesystem;
    // A path such as "new/.." leads to existing files only once "new" has been made.
    std::error_code error;
    const fs::path resolved = fs::weakly_canonical(fs::absolute(folder), error);
    fs::path existing = error ? fs::absolute(folder) : resolved;
    fs::path missing;
    while (!fs::exists(fs::symlink_status(existing, error)) && existing.has_relative_path())
        missing = std::exchange(existing, existing.parent_path());
    if (!fs::is_directory(existing, error))
        throw WriteError(
            fmt::format("cannot make the folder {}: {} is no folder", printable(folder), printable(existing.string())));
    if (missing.has_filename())
        return requireWritable(missing);
    for (const ExportChoice& choice : choices) {
        for (const OpenRequest& trace : traces)
            requireNotInput(pathOf(existing, choice), trace.source.path);
        requireWritable(pathOf(existing, choice));
    }
}

void checkSelection(const View& view, const Results& results)
{
    if (!view.selection || view.selection == results.selection)
        return;
    if (results.isSaved())
        throw UsageError("--select needs the trace itself, which a saved analysis does not hold");
    const TraceCounts& counts = results.info.counts;
    if (view.selection->records.first <= counts.warmupRecords || view.selection->records.last > counts.records)
        throw UsageError(fmt::format("--select: {} has the records from {} to {}", results.info.name,
                                     counts.warmupRecords + 1, counts.records));
}

/// Refuses what the options ask for in vain. A file saved before its curves were complete has gaps whatever they say.
void checkSaved(const OpenRequest& request, const Results& results, const View& asked, bool anyIsTrace)
{
    if (!results.savedView)
        return;
    const std::string lacks = whatSavedLacks(results, asked);
    if (!lacks.empty() && lacks != whatSavedLacks(results, *results.savedView))
        throw UsageError(request.source.name + ": " + lacks);
    // Beside a trace, the reading options are for that.
    if (const std::string reason = whyOptionsDoNotApply(results, request.options, Audience::CommandLine);
        !reason.empty() && !anyIsTrace)
        throw UsageError(request.source.name + ": " + reason);
}

void warnOfSavedLimits(const OpenRequest& request, const Results& results, const View& shown,
                       const BatchExport::Hooks& hooks)
{
    for (const std::string& text :
         {whyOptionsDoNotApply(results, request.options, Audience::CommandLine), whatSavedLacks(results, shown)}) {
        if (text.empty())
            continue;
        if (request.options.strict)
            throw InputError(request.source.name + ": " + text);
        hooks.warned(request.source.name + ": " + text);
    }
}

/// The window falls back on what there is, but a file must be of what was asked for.
void checkProcessorChoice(const Scene& scene, const ProcessorChoice& choice)
{
    const auto findings = ProcessorFindings::of(scene, choice);
    if (findings && findings->grouping() != choice.grouping)
        throw UsageError("--by: " + findings->whyNoSymbols());
    if (findings && choice.level && choice.level != findings->level())
        throw UsageError(fmt::format("--level: no references reach {} in this processor", nameOf(*choice.level)));
}

Scene finishedScene(const std::vector<OpenRequest>& traces, const std::vector<ExportChoice>& choices,
                    const BatchExport::Hooks& hooks)
{
    const bool anyIsTrace = std::any_of(traces.begin(), traces.end(),
                                        [](const OpenRequest& trace) { return !isSavedAnalysis(trace.source.path); });
    View idle;
    idle.policies.clear();
    idle.isSettled = false;
    Session first(traces.front().source, traces.front().options, idle);
    std::shared_ptr<const Results> results = first.waitUntilLoaded();
    hooks.loaded(*results);
    View view = hooks.viewFor(*results);
    // With no slider to serve, a long trace's Belady is refined as far as the eye can tell, like the rest.
    view.wantsEveryBeladyCapacity = results->info.counts.accesses <= 4'000'000;
    checkSelection(view, *results);
    checkSaved(traces.front(), *results, view, anyIsTrace);
    warnOfSavedLimits(traces.front(), *results, view, hooks);
    for (const ExportChoice& choice : choices) {
        if (choice.exhibit->topic)
            view.topics.push_back(*choice.exhibit->topic);
        view.ranksAll = view.ranksAll || choice.exhibit->topic == &rankingTopic;
    }

    std::optional<Session> second;
    if (traces.size() > 1) {
        const auto compared = second.emplace(traces.back().source, traces.back().options, idle).waitUntilLoaded();
        hooks.loaded(*compared);
        if (const std::string reason = whyIncomparable(results->info, compared->info); !reason.empty())
            throw InputError("these traces cannot be compared: " + reason);
        checkSelection(view, *compared);
        if (compared->isSaved())
            checkSaved(traces.back(), *compared, hooks.viewFor(*compared), anyIsTrace);
        warnOfSavedLimits(traces.back(), *compared, viewForComparison(view, *results), hooks);
    }
    first.setView(view);
    results = first.waitUntilIdle();
    // With no window to select a key in, the one with most misses stands in.
    if (const auto spots = hotSpotsIn({results, view}); spots && !spots->keys.empty()) {
        view.companionsOf = spots->keys.front().id;
        first.setView(view);
        results = first.waitUntilIdle();
    }
    if (!second)
        return {view, results};
    second->setView(viewForComparison(view, *results));
    return {view, std::vector{results, second->waitUntilIdle()}};
}

} // namespace

void BatchExport::run(const std::vector<OpenRequest>& traces, const Hooks& hooks) const
{
    const std::vector<ExportChoice> choices = choicesOf(*this);
    checkDestination(folder, choices, traces);
    const Scene scene = finishedScene(traces, choices, hooks);
    ChartOptions options = chartOptions;
    options.suitTo(scene);
    if (capacityZoom) {
        const auto amountOf = [&](const CapacitySpec& spec) {
            const Capacity capacity = spec.resolve(scene.info(), scene.resolved().unit);
            if (capacity.unit != scene.resolved().unit)
                throw UsageError("--zoom-capacity must be in the unit of the capacities; see --unit");
            return static_cast<double>(capacity.amount);
        };
        options.capacityZoom = {amountOf(capacityZoom->front()), amountOf(capacityZoom->back())};
    }
    checkProcessorChoice(scene, options.processor);

    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error)
        throw WriteError(fmt::format("cannot make the folder {}: {}", printable(folder), error.message()));
    for (const ExportChoice& choice : choices) {
        if (!choice.exhibit->isAvailable(scene)) {
            if (wantsAll || (exhibits.empty() && choice.exhibit->whyNot && !choice.exhibit->callgrind))
                continue;
            if (!choice.exhibit->appliesTo(scene))
                throw InputError(fmt::format("{}: {}", choice.exhibit->name, choice.exhibit->whyNot(scene)));
            if (choice.exhibit->topic == &processorTopic)
                throw InputError(fmt::format("{}: {}", choice.exhibit->name, whyNoProcessorFindings(scene)));
            throw InputError(
                fmt::format("{} needs the trace itself, which a saved analysis does not hold", choice.exhibit->name));
        }
        const std::string path = pathOf(folder, choice);
        writeFileAtomically(path, prepareExport(choice, scene, options)());
        hooks.written(path);
    }
}

} // namespace cachescope
