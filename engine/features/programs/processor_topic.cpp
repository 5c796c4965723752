#include "engine/features/programs/processor_topic.h"

#include "engine/features/programs/processor/presets.h"
#include "engine/features/programs/processor_json.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace cachescope {
namespace {

struct ChosenProcessor
{
    std::optional<Processor> processor;

    bool operator==(const ChosenProcessor&) const = default;
};

void askForProcessor(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (resolved.info->isMemory())
        ProcessorAnswers::ask(asker, view.selection, processorOf(view));
}

void askForProcessorMisses(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (resolved.info->isMemory())
        asker.want(MissProfileOf{view.selection, processorOf(view)});
}

std::string whyNoProcessor(const Scene& scene)
{
    return hasProcessor(scene) ? "" : "a processor's caches need a trace of memory addresses";
}

Json saveProcessor(const Subject& subject)
{
    const ProcessorAnswers answers = processorAnswersIn(subject);
    return answers.misses ? toJson(answers) : Json();
}

void loadProcessor(const Json& json, Results& saved)
{
    const ProcessorAnswers answers = processorAnswersFrom(json);
    View& view = saved.savedView.value();
    chooseProcessor(view, answers.misses->processor);
    answers.giveTo(saved.answers, view.selection, answers.misses->processor);
}

std::string processorLacking(const Results& saved, const View& view)
{
    const std::optional<Processor> own = chosenProcessor(saved.savedView.value());
    if (!saved.info.isMemory() || !chosenProcessor(view) || chosenProcessor(view) == own)
        return {};
    return fmt::format("that processor (it has {})", own ? own->describe() : "none");
}

} // namespace

const Topic processorTopic{
    .steps = {{askForProcessor, Topic::Stage::Foremost}},
    .isCompared = true,
    .needsAccesses = false,
    .whyInapplicable = whyNoProcessor,
    .whyMissing = whyNoProcessorFindings,
    .saved = {"processor", saveProcessor, loadProcessor, processorLacking},
};

const Topic realCacheTopic{
    .steps = {{askForProcessorMisses, Topic::Stage::Background}}, .isCompared = true, .isIncidental = true};

std::optional<Processor> chosenProcessor(const View& view)
{
    return view.choices.get<ChosenProcessor>().processor;
}

void chooseProcessor(View& view, const std::optional<Processor>& processor)
{
    view.choices.set(ChosenProcessor{processor});
}

Processor processorOf(const View& view)
{
    return chosenProcessor(view).value_or(allPresets().front().processor);
}

std::string processorSettings(const Scene& scene)
{
    return scene.withCommonSettings({processorOf(scene.view()).describe()});
}

bool hasProcessor(const Scene& scene)
{
    return std::all_of(scene.subjects().begin(), scene.subjects().end(),
                       [](const Subject& subject) { return subject.info().isMemory(); });
}

ProcessorAnswers processorAnswersIn(const Subject& subject)
{
    return subject.info().isMemory()
               ? ProcessorAnswers::in(subject.results().answers, subject.view().selection, processorOf(subject.view()))
               : ProcessorAnswers();
}

std::string whyNoProcessorFindings(const Scene& scene)
{
    if (!hasProcessor(scene))
        return whyNoProcessor(scene);
    for (const Subject& subject : scene.subjects()) {
        const ProcessorAnswers answers = processorAnswersIn(subject);
        if (subject.results().isSaved() && !(answers.misses && answers.sweep && answers.reuses))
            return fmt::format("the saved analysis{} lacks this for the chosen processor and records; that needs the "
                               "trace itself",
                               subject.mention(" "));
        if (answers.misses && answers.misses->usedLevels().empty())
            return fmt::format("no reference{} reaches a level of this processor", subject.mention(" of "));
    }
    return {};
}

} // namespace cachescope
