#include "engine/features/programs/processor_plan.h"

#include "engine/core/resources.h"
#include "engine/features/programs/processor_topic.h"
#include "engine/session/questions/streaming.h"

namespace cachescope {
namespace {

/// What one replay of a large program may take.
constexpr Bytes replayMemory{64U << 20U};
constexpr unsigned threadsForEachReplay = 2;

/// Whether misses have been shown for another processor or selection. The first figures of a trace fill in instead.
bool followsAChange(const Answers& answers, const MissProfileOf& question)
{
    const auto isOther = [&](const auto& entry) { return entry.first.question != question; };
    return question.scope || !answers.all<MissProfileOf>().empty() || std::ranges::any_of(answers.all<SoFar>(), isOther)
           || !answers.all<Drafted<MissProfileOf>>().empty();
}

bool lacksDiagnosis(const Asker& asker, const View& view)
{
    const Processor processor = processorOf(view);
    return (view.asksFor(processorDiagnosisTopic) || view.asksFor(processorTopic)) && processor.firstDataLevel()
           && !asker.answers().to(DiagnosisOf{view.selection, processor});
}

bool runsOneReplayAtATime()
{
    return resources::parallelJobs(replayMemory) < 2 * threadsForEachReplay;
}

/// The misses say most, so unless cores and memory are plentiful, the other replays wait for them.
bool waitsForMisses(const Asker& asker, const View& view)
{
    return (view.asksFor(processorMissesTopic) || view.asksFor(processorTopic)) && runsOneReplayAtATime()
           && !asker.answers().to(MissProfileOf{view.selection, processorOf(view)});
}

/// The findings come next, so the charts wait for them too. A diagnosis that has failed holds up nothing.
bool waitsForDiagnosis(Asker& asker, const View& view)
{
    if (!runsOneReplayAtATime() || !lacksDiagnosis(asker, view))
        return false;
    asker.need(DiagnosisOf{view.selection, processorOf(view)});
    return !asker.takeFailure();
}

} // namespace

void askForMisses(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (!resolved.info->isMemory())
        return;
    const MissProfileOf exact{view.selection, processorOf(view)};
    if (asker.mode() == RunMode::Interactive && !asker.answers().to(exact) && followsAChange(asker.answers(), exact)) {
        const ReferenceRange range = referencesFor(asker, view.selection);
        if (range.log->isFinished() && range.isLong() && !asker.need(Drafted<MissProfileOf>{exact}))
            return;
    }
    asker.need(exact);
}

void askForChartDrafts(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (!resolved.info->isMemory() || asker.mode() != RunMode::Interactive)
        return;
    const Processor processor = processorOf(view);
    const ProcessorAnswers known = ProcessorAnswers::provisionalIn(asker.answers(), view.selection, processor);
    const ReferenceRange range = referencesFor(asker, view.selection);
    const auto streamed = asker.answers().to(StreamOf());
    const bool isGrowing = streamed && !streamed->isRead;
    if (!isGrowing && !range.isLong())
        return;
    const std::uint64_t end = isGrowing ? resolved.info->options.skip.count() + streamed->draftedRecords : UINT64_MAX;
    const FirstLevelFeed feed = FirstLevelFeed::of(processor);
    if (known.isSweepDrafted)
        asker.want(Drafted<GeometrySweepOf>{{view.selection, feed}, end});
    if (known.areReusesDrafted)
        asker.want(Drafted<ReuseProfileOf>{{view.selection, feed, {}}, end});
}

void askForDiagnosis(Asker& asker, const View& view, const ResolvedView& resolved)
{
    const Processor processor = processorOf(view);
    if (resolved.info->isMemory() && processor.firstDataLevel() && !waitsForMisses(asker, view))
        asker.need(DiagnosisOf{view.selection, processor});
}

void askForCalls(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (resolved.info->isMemory() && !waitsForMisses(asker, view))
        asker.want(CallTreeOf{view.selection, processorOf(view)});
}

void askForGeometries(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (resolved.info->isMemory() && !waitsForMisses(asker, view) && !waitsForDiagnosis(asker, view))
        asker.need(GeometrySweepOf{view.selection, FirstLevelFeed::of(processorOf(view))});
}

void askForLineReuses(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (!resolved.info->isMemory())
        return;
    const Processor processor = processorOf(view);
    askForMisses(asker, view, resolved);
    const auto misses = asker.answers().to(MissProfileOf{view.selection, processor});
    const bool waitsForRoom = (view.asksFor(processorWaysTopic) || view.asksFor(processorTopic))
                              && resources::parallelJobs(replayMemory) == 1
                              && !asker.answers().to(GeometrySweepOf{view.selection, FirstLevelFeed::of(processor)});
    if (misses && !waitsForRoom && !waitsForDiagnosis(asker, view))
        asker.want(ReuseProfileOf::toMatch(view.selection, *misses));
}

} // namespace cachescope
