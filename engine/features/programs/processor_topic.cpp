#include "engine/features/programs/processor_topic.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

void askForProcessor(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (resolved.processor)
        ProcessorAnswers::ask(asker, view.selection, *resolved.processor);
}

} // namespace

constinit const Topic processorTopic{.ask = askForProcessor, .isCompared = true, .comesFirst = true};

bool hasProcessor(const Scene& scene)
{
    return std::all_of(scene.subjects().begin(), scene.subjects().end(),
                       [](const Subject& subject) { return subject.resolved().processor.has_value(); });
}

ProcessorAnswers processorAnswersIn(const Subject& subject)
{
    const std::optional<Processor>& processor = subject.resolved().processor;
    return processor ? ProcessorAnswers::in(subject.results().answers, subject.view().selection, *processor)
                     : ProcessorAnswers();
}

std::string whyNoProcessorFindings(const Scene& scene)
{
    if (!hasProcessor(scene))
        return "a processor's caches need a trace of memory addresses";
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
