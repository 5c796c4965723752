#include "engine/features/programs/processor_questions.h"

#include "engine/features/programs/recording/replay.h"

namespace cachescope {
namespace {

template <typename Compute>
auto overReferences(Asker& asker, const Scope& scope, const Compute& compute)
{
    return overExcerpt(asker, {}, [scope, compute](const Excerpt& whole, const std::stop_token& stop) {
        if (!whole.trace->references())
            throw std::logic_error("the trace's references were not kept");
        return compute(referencesIn(whole.trace->references(), whole.trace->info(), scope), stop);
    });
}

} // namespace

ReferenceRange referencesIn(std::shared_ptr<const ReferenceLog> log, const TraceInfo& info, const Scope& scope)
{
    const std::uint64_t skipped = info.options.skip.count();
    const std::uint64_t records = info.counts.records;
    const std::uint64_t countFrom = scope ? scope->records.first - 1 : info.counts.warmupRecords;
    return {std::move(log), info.options.ops, skipped + (scope && !scope->startsWarm ? countFrom : 0),
            skipped + countFrom, skipped + (scope ? std::min(scope->records.last, records) : records)};
}

Work<MissProfile> MissProfileOf::prepare(Asker& asker) const
{
    return overReferences(asker, scope, [*this](const ReferenceRange& range, const std::stop_token& stop) {
        return missProfileOf(range, processor, Detail::Variables, stop);
    });
}

Work<GeometrySweep> GeometrySweepOf::prepare(Asker& asker) const
{
    return overReferences(asker, scope, [*this](const ReferenceRange& range, const std::stop_token& stop) {
        return sweepGeometries(range, feed, stop);
    });
}

Work<ReuseProfile> ReuseProfileOf::prepare(Asker& asker) const
{
    return overReferences(asker, scope, [*this](const ReferenceRange& range, const std::stop_token& stop) {
        return reuseProfileOf(range, feed, stop);
    });
}

ProcessorAnswers ProcessorAnswers::ask(Asker& asker, const Scope& scope, const Processor& processor)
{
    const FirstLevelFeed feed = FirstLevelFeed::of(processor);
    return {asker.want(MissProfileOf{scope, processor}), asker.want(GeometrySweepOf{scope, feed}),
            asker.want(ReuseProfileOf{scope, feed})};
}

ProcessorAnswers ProcessorAnswers::in(const Answers& answers, const Scope& scope, const Processor& processor)
{
    Asker reader(answers);
    return ask(reader, scope, processor);
}

void ProcessorAnswers::giveTo(Answers& answers, const Scope& scope, const Processor& processor) const
{
    const FirstLevelFeed feed = FirstLevelFeed::of(processor);
    if (misses)
        answers.give(MissProfileOf{scope, processor}, misses);
    if (sweep)
        answers.give(GeometrySweepOf{scope, feed}, sweep);
    if (reuses)
        answers.give(ReuseProfileOf{scope, feed}, reuses);
}

} // namespace cachescope
