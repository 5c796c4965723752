#include "engine/features/programs/processor_topic.h"

#include "engine/features/programs/processor/presets.h"
#include "engine/features/programs/processor_json.h"
#include "engine/features/programs/processor_plan.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace cachescope {
namespace {

struct ChosenProcessor
{
    std::optional<Processor> processor;

    bool operator==(const ChosenProcessor&) const = default;
};

struct ShownCalls
{
    bool areShown = false;

    bool operator==(const ShownCalls&) const = default;
};

void askForShownCalls(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (view.choices.get<ShownCalls>().areShown)
        askForCalls(asker, view, resolved);
}

/// The Overview's own figures come first. But a simulation that the Processor tab has begun goes on.
void askForRealCache(Asker& asker, const View& view, const ResolvedView& resolved)
{
    const MissProfileOf question{view.selection, processorOf(view)};
    if (resolved.info->isMemory()
        && (ProcessorAnswers::provisionalIn(asker.answers(), view.selection, question.processor).misses
            || asker.need(ExcerptOf())))
        asker.want(question);
}

template <auto Part>
bool isAnswered(const Subject& subject)
{
    return processorAnswersIn(subject).*Part != nullptr;
}

/// A saved analysis has no calls, and one from an earlier release no diagnosis. Nothing must wait for those.
template <auto Part>
bool isAnsweredUnlessSaved(const Subject& subject)
{
    return subject.results().isSaved() || isAnswered<Part>(subject);
}

bool hasEveryPart(const Subject& subject)
{
    return isAnswered<&ProcessorAnswers::sweep>(subject) && isAnswered<&ProcessorAnswers::reuses>(subject)
           && (isAnsweredUnlessSaved<&ProcessorAnswers::diagnosis>(subject)
               || !processorOf(subject.view()).firstDataLevel());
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

constexpr Topic::Step missesStep{askForMisses, Topic::Stage::Foremost};
constexpr Topic::Step chartDraftsStep{askForChartDrafts, Topic::Stage::Drafts};
constexpr Topic::Step diagnosisStep{askForDiagnosis, Topic::Stage::Figures};
constexpr Topic::Step geometriesStep{askForGeometries};
constexpr Topic::Step lineReusesStep{askForLineReuses};

Topic topicOfProcessor(std::vector<Topic::Step> steps, bool (*isKnownOf)(const Subject&), Topic::SavedForm saved = {})
{
    return {.steps = std::move(steps),
            .isCompared = true,
            .needsAccesses = false,
            .whyInapplicable = whyNoProcessor,
            .whyMissing = whyNoProcessorFindings,
            .isKnownOf = isKnownOf,
            .saved = saved};
}

} // namespace

const Topic processorDiagnosisTopic = [] {
    Topic topic = topicOfProcessor(
        {missesStep, diagnosisStep, {askForShownCalls, Topic::Stage::Totals}}, [](const Subject& subject) {
            return isAnswered<&ProcessorAnswers::misses>(subject) && isAnswered<&ProcessorAnswers::diagnosis>(subject);
        });
    topic.whyMissing = whyNoDiagnosis;
    return topic;
}();
const Topic incidentalDiagnosisTopic = [] {
    Topic topic = processorDiagnosisTopic;
    topic.isIncidental = true;
    return topic;
}();
const Topic processorCallsTopic = topicOfProcessor({{askForCalls}}, isAnsweredUnlessSaved<&ProcessorAnswers::calls>);
const Topic processorMissesTopic = topicOfProcessor({missesStep}, isAnswered<&ProcessorAnswers::misses>);
const Topic processorWaysTopic =
    topicOfProcessor({chartDraftsStep, geometriesStep}, isAnswered<&ProcessorAnswers::sweep>);
const Topic processorReuseTopic =
    topicOfProcessor({missesStep, chartDraftsStep, lineReusesStep}, isAnswered<&ProcessorAnswers::reuses>);
const Topic processorTopic = topicOfProcessor({missesStep, diagnosisStep, geometriesStep, lineReusesStep}, hasEveryPart,
                                              {"processor", saveProcessor, loadProcessor, processorLacking});

const Topic realCacheTopic{
    .steps = {{askForRealCache, Topic::Stage::Background}},
    .isCompared = true,
    .isIncidental = true,
    .needsAccesses = false,
    .isKnownOf =
        [](const Subject& subject) { return !subject.info().isMemory() || processorAnswersIn(subject).misses; },
};

std::optional<Processor> chosenProcessor(const View& view)
{
    return view.choices.get<ChosenProcessor>().processor;
}

void chooseProcessor(View& view, const std::optional<Processor>& processor)
{
    view.choices.set(ChosenProcessor{processor});
}

void chooseCalls(View& view, bool areShown)
{
    view.choices.set(ShownCalls{areShown});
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

ProcessorAnswers provisionalAnswersIn(const Subject& subject)
{
    return subject.info().isMemory() ? ProcessorAnswers::provisionalIn(
               subject.results().answers, subject.view().selection, processorOf(subject.view()))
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

std::string whyNoDiagnosis(const Scene& scene)
{
    if (std::string reason = whyNoProcessorFindings(scene); !reason.empty())
        return reason;
    if (!processorOf(scene.view()).firstDataLevel())
        return "findings need a cache for data, and this processor has none";
    for (const Subject& subject : scene.subjects()) {
        if (subject.results().isSaved() && !processorAnswersIn(subject).diagnosis)
            return fmt::format("the saved analysis{} holds no findings; they need the trace itself",
                               subject.mention(" "));
    }
    return {};
}

} // namespace cachescope
