#include "ui/export/batch_export.h"

#include "engine/core/atomic_file.h"
#include "engine/core/text.h"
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
            exhibit.inclusion == Exhibit::Inclusion::ByDefault
            || (exhibit.callgrind && std::count(job.formats.begin(), job.formats.end(), ExportFormat::Callgrind) > 0);
        if (job.wantsAll ? exhibit.inclusion != Exhibit::Inclusion::OnlyByName : job.exhibits.empty() && isUsual)
            exhibits.push_back(&exhibit);
    }
    std::vector<ExportChoice> choices;
    for (const Exhibit* exhibit : exhibits) {
        const std::size_t before = choices.size();
        for (const ExportFormat format : job.formats) {
            if (exhibit->supports(format))
                choices.push_back({exhibit, format, job.size});
        }
        // An exhibit that was asked for by name comes in the only format that it has.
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

/// Finds now what would otherwise fail after hours of analysis. No folder is made, since the trace may yet be refused.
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

Scene finishedScene(const std::vector<OpenRequest>& traces, const std::vector<ExportChoice>& choices,
                    const BatchExport::Hooks& hooks)
{
    const bool anyIsTrace = std::any_of(traces.begin(), traces.end(),
                                        [](const OpenRequest& trace) { return !isSavedAnalysis(trace.source.path); });

    const bool needsAccesses = std::ranges::any_of(choices, [](const ExportChoice& choice) {
        return std::ranges::any_of(choice.exhibit->topicsFor(choice.format), &Topic::needsAccesses);
    });
    const auto load = [&](Session& session) {
        return needsAccesses ? session.waitUntilCounted() : session.waitUntilLoaded();
    };
    // A replay may find damage that reading did not.
    const auto finish = [&](Session& session, const View& view) {
        const std::size_t reported = session.results()->info.warnings.size();
        session.setView(view);
        auto finished = session.waitUntilIdle();
        for (const std::string& warning : std::span(finished->info.warnings).subspan(reported))
            hooks.warned(finished->info.name + ": " + warning);
        return finished;
    };

    Session first(traces.front().source, traces.front().options, View());
    std::shared_ptr<const Results> results = load(first);
    hooks.loaded(*results);
    View view = hooks.viewFor(*results);
    // With no slider to serve, a long trace's Belady is refined as far as the eye can tell, like the rest.
    view.wantsEveryBeladyCapacity = results->info.counts.accesses <= 4'000'000;
    checkSelection(view, *results);
    checkSaved(traces.front(), *results, view, anyIsTrace);
    warnOfSavedLimits(traces.front(), *results, view, hooks);
    for (const ExportChoice& choice : choices) {

        if (choice.exhibit->chooseForUser)
            choice.exhibit->chooseForUser({results, view}, view);
        // Whether an exhibit for rare runs applies may depend on what its topics find.
        if (choice.exhibit->inclusion == Exhibit::Inclusion::OnlyByName || choice.exhibit->appliesTo({view, results}))
            view.askFor(choice.exhibit->topicsFor(choice.format));
    }

    std::optional<Session> second;
    if (traces.size() > 1) {
        const auto compared = load(second.emplace(traces.back().source, traces.back().options, View()));
        hooks.loaded(*compared);
        if (const std::string reason = whyIncomparable(results->info, compared->info); !reason.empty())
            throw InputError("these traces cannot be compared: " + reason);
        checkSelection(view, *compared);
        if (compared->isSaved())
            checkSaved(traces.back(), *compared, hooks.viewFor(*compared), anyIsTrace);
        warnOfSavedLimits(traces.back(), *compared, viewForComparison(view, *results, *compared), hooks);
    }
    results = finish(first, view);
    // Some choices, such as the key with most misses, can be made only from the first results.
    for (const ExportChoice& choice : choices) {
        if (choice.exhibit->chooseForUser)
            choice.exhibit->chooseForUser({results, view}, view);
    }
    results = finish(first, view);
    if (!second)
        return {view, results};
    return {view, std::vector{results, finish(*second, viewForComparison(view, *results, *second->results()))}};
}

/// The failure of a topic that the file would show, or null.
const Failure* failureFor(const ExportChoice& choice, const Scene& scene)
{
    for (const Topic* topic : choice.exhibit->topicsFor(choice.format)) {
        if (const Failure* failure = scene.failureOf(*topic); failure && !topic->isIncidental)
            return failure;
    }
    return nullptr;
}

[[noreturn]] void refuse(const Exhibit& exhibit, const Topic& missing, const Scene& scene)
{
    for (const auto whyNot : {missing.whyInapplicable, missing.whyMissing}) {
        if (const std::string reason = whyNot ? whyNot(scene) : ""; !reason.empty())
            throw InputError(fmt::format("{}: {}", exhibit.name, reason));
    }
    throw InputError(fmt::format("{} needs the trace itself, which a saved analysis does not hold", exhibit.name));
}

} // namespace

void BatchExport::run(const std::vector<OpenRequest>& traces, const Hooks& hooks) const
{
    const std::vector<ExportChoice> choices = choicesOf(*this);
    checkDestination(folder, choices, traces);
    const Scene scene = finishedScene(traces, choices, hooks);
    for (const Subject& subject : scene.subjects()) {
        if (const std::string reason = subject.resolved().whyDraftsStay(); !reason.empty())
            hooks.warned(subject.name() + ": " + reason);
    }
    ChartOptions options = chartOptions;
    options.suitTo(scene);
    if (capacityZoom) {
        const auto amountOf = [&](const CapacitySpec& spec) {
            const Capacity capacity = spec.resolve(scene.info(), scene.resolved().unit);
            if (capacity.unit != scene.resolved().unit)
                throw UsageError("--zoom-capacity must be in the unit of the capacities; see --unit");
            return static_cast<double>(capacity.amount);
        };
        options.setZoom(axes::capacity, Interval{amountOf(capacityZoom->front()), amountOf(capacityZoom->back())});
    }
    for (const ExportChoice& choice : choices) {
        if (choice.exhibit->checkOptions)
            choice.exhibit->checkOptions(scene, options);
    }

    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error)
        throw WriteError(fmt::format("cannot make the folder {}: {}", printable(folder), error.message()));
    const Failure* firstFailure = nullptr;
    for (const ExportChoice& choice : choices) {
        if (const Failure* failure = failureFor(choice, scene)) {
            hooks.warned(fmt::format("{} could not be computed, and is not written", pathOf(folder, choice)));
            firstFailure = firstFailure ? firstFailure : failure;
            continue;
        }
        if (const Topic* missing = choice.exhibit->missingTopic(scene)) {
            const bool isOnlyForSomeTraces = std::ranges::any_of(
                choice.exhibit->topics, [](const Topic* topic) { return topic->whyInapplicable != nullptr; });
            if (wantsAll || (exhibits.empty() && isOnlyForSomeTraces && !choice.exhibit->callgrind))
                continue;
            refuse(*choice.exhibit, *missing, scene);
        }
        const std::string path = pathOf(folder, choice);
        writeFileAtomically(path, prepareExport(choice, scene, options)());
        hooks.written(path);
    }
    if (firstFailure)
        std::rethrow_exception(firstFailure->error);
}

} // namespace cachescope
