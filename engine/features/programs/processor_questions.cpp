#include "engine/features/programs/processor_questions.h"

#include "engine/core/resources.h"
#include "engine/features/programs/recording/origins.h"
#include "engine/features/programs/recording/recorded_trace.h"
#include "engine/session/questions/streaming.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace cachescope {
namespace {

/// A row, its reuses and its JSON, as measured with five levels.
constexpr std::uint64_t bytesPerRow = 2560;
constexpr std::uint64_t fewestRows = 10'000;
/// What one replay of a large program may take.
constexpr Bytes replayMemory{64U << 20U};

ReferenceRange narrowedTo(const Scope& scope, ReferenceRange whole)
{
    if (!scope)
        return whole;
    const std::uint64_t skipped = whole.begin;
    whole.countFrom = skipped + scope->records.first - 1;
    whole.begin = scope->startsWarm ? skipped : whole.countFrom;
    whole.end = skipped + std::min(scope->records.last, whole.end - skipped);
    return whole;
}

/// It needs no pass over a streamed trace, nor all of that to be read.
ReferenceRange referencesFor(const Asker& asker, const Scope& scope)
{
    if (const auto streamed = asker.answers().to(StreamOf()))
        return narrowedTo(scope, referencesChosenBy(streamed->stream->references(), streamed->info.options));
    const Trace& trace = *asker.answers().to(ExcerptOf())->trace;
    if (!trace.references())
        throw std::logic_error("the trace's references were not kept");
    return referencesIn(trace.references(), trace.info(), scope);
}

template <typename Compute>
auto overReferences(ReferenceRange range, const Compute& compute)
{
    return [range = std::move(range), compute](const std::stop_token& stop) {
        auto answer = shared(compute(range, stop));
#ifdef __GLIBC__
        // The allocator would keep the replay's freed tables for this thread, where the next job cannot use them.
        ::malloc_trim(0);
#endif
        return answer;
    };
}

} // namespace

ReferenceRange referencesIn(std::shared_ptr<const ReferenceLog> log, const TraceInfo& info, const Scope& scope)
{
    ReferenceRange whole = referencesChosenBy(std::move(log), info.options);
    // A reading that was stopped may have logged more than it counted.
    if (info.isPartial)
        whole.end = whole.begin + info.counts.records;
    return narrowedTo(scope, std::move(whole));
}

Work<MissProfile> MissProfileOf::prepare(Asker& asker) const
{
    return overReferences(
        referencesFor(asker, scope), [*this](const ReferenceRange& range, const std::stop_token& stop) {
            const std::uint64_t mostRows = std::max(resources::memoryLimit().count() / bytesPerRow, fewestRows);
            return missProfileOf(range, processor, Detail::Variables, stop, mostRows);
        });
}

Work<GeometrySweep> GeometrySweepOf::prepare(Asker& asker) const
{
    return overReferences(referencesFor(asker, scope),
                          [*this](const ReferenceRange& range, const std::stop_token& stop) {
                              return sweepGeometries(range, feed, stop);
                          });
}

ReuseProfileOf ReuseProfileOf::toMatch(const Scope& scope, const MissProfile& misses)
{
    return {scope, FirstLevelFeed::of(misses.processor),
            misses.isWhole() ? std::nullopt : std::optional(misses.processor)};
}

Work<ReuseProfile> ReuseProfileOf::prepare(Asker& asker) const
{
    const auto misses = onlyRowsOf ? asker.need(MissProfileOf{scope, *onlyRowsOf}) : nullptr;
    if (onlyRowsOf && !misses)
        return {};
    return overReferences(referencesFor(asker, scope),
                          [*this, misses](const ReferenceRange& range, const std::stop_token& stop) {
                              return reuseProfileOf(range, feed, stop, misses.get());
                          });
}

ProcessorAnswers ProcessorAnswers::ask(Asker& asker, const Scope& scope, const Processor& processor)
{
    const bool takesTurns = resources::parallelJobs(replayMemory) == 1;
    ProcessorAnswers answers{asker.need(MissProfileOf{scope, processor}), {}, {}};
    const GeometrySweepOf sweep{scope, FirstLevelFeed::of(processor)};
    if (!takesTurns)
        answers.sweep = asker.want(sweep);
    else if (answers.misses)
        answers.sweep = asker.need(sweep);
    if (answers.misses && (answers.sweep || !takesTurns))
        answers.reuses = asker.want(ReuseProfileOf::toMatch(scope, *answers.misses));
    return answers;
}

ProcessorAnswers ProcessorAnswers::in(const Answers& answers, const Scope& scope, const Processor& processor)
{
    const auto misses = answers.to(MissProfileOf{scope, processor});
    return {misses, answers.to(GeometrySweepOf{scope, FirstLevelFeed::of(processor)}),
            misses ? answers.to(ReuseProfileOf::toMatch(scope, *misses)) : nullptr};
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
}

} // namespace cachescope
