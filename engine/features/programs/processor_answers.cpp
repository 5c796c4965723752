#include "engine/features/programs/processor_answers.h"

namespace cachescope {
namespace {

/// The draft that reaches furthest, or null.
template <typename Exact>
AnswerTo<Exact> latestDraftOf(const Answers& answers, const Exact& question)
{
    AnswerTo<Exact> latest;
    for (const auto& [drafted, answer] : answers.all<Drafted<Exact>>())
        latest = drafted.question == question ? answer : latest;
    return latest;
}

} // namespace

ProcessorAnswers ProcessorAnswers::in(const Answers& answers, const Scope& scope, const Processor& processor)
{
    const auto misses = answers.to(MissProfileOf{scope, processor});
    return {misses, answers.to(GeometrySweepOf{scope, FirstLevelFeed::of(processor)}),
            misses ? answers.to(ReuseProfileOf::toMatch(scope, *misses)) : nullptr,
            answers.to(DiagnosisOf{scope, processor}), answers.to(CallTreeOf{scope, processor})};
}

ProcessorAnswers ProcessorAnswers::provisionalIn(const Answers& answers, const Scope& scope, const Processor& processor)
{
    ProcessorAnswers found = in(answers, scope, processor);
    if (const MissProfileOf question{scope, processor}; !found.misses) {
        const auto draft = latestDraftOf(answers, question);
        found.misses = draft ? draft : answers.to(SoFar{question});
        found.missCoverage = draft ? Coverage::Draft : Coverage::Partial;
    }
    const FirstLevelFeed feed = FirstLevelFeed::of(processor);
    if (!found.sweep) {
        found.sweep = latestDraftOf(answers, GeometrySweepOf{scope, feed});
        found.isSweepDrafted = true;
    }
    if (const ReuseProfileOf ofEveryRow{scope, feed, {}}; !found.reuses) {
        // The reuses do not depend on the caches' sizes, so those of an earlier processor may still hold.
        found.areReusesDrafted = !answers.to(ofEveryRow);
        found.reuses = found.areReusesDrafted ? latestDraftOf(answers, ofEveryRow) : answers.to(ofEveryRow);
    }
    return found;
}

void ProcessorAnswers::giveTo(Answers& answers, const Scope& scope, const Processor& processor) const
{
    const FirstLevelFeed feed = FirstLevelFeed::of(processor);
    if (misses)
        answers.give(MissProfileOf{scope, processor}, misses);
    if (sweep)
        answers.give(GeometrySweepOf{scope, feed}, sweep);
    if (misses && reuses)
        answers.give(ReuseProfileOf::toMatch(scope, *misses), reuses);
    if (diagnosis)
        answers.give(DiagnosisOf{scope, processor}, diagnosis);
}

} // namespace cachescope
