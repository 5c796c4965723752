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

ReferenceRange referencesFor(const Asker& asker, const Scope& scope)
{
    if (const auto streamed = asker.answers().to(StreamOf()))
        return narrowedTo(scope, referencesChosenBy(streamed->stream->references(), streamed->info.options));
    const Trace& trace = *asker.answers().to(ExcerptOf())->trace;
    if (!trace.references())
        throw std::logic_error("the trace's references were not kept");
    return referencesIn(trace.references(), trace.info(), scope);
}

MissProfile MissProfileOf::over(const ReferenceRange& range, const std::stop_token& stop,
                                const ShowProfile& showSoFar) const
{
    const std::uint64_t mostRows = std::max(resources::memoryLimit().count() / bytesPerRow, fewestRows);
    return missProfileOf(range, processor, Detail::Variables, stop, mostRows, showSoFar);
}

Work<MissProfile> MissProfileOf::prepare(Asker& asker) const
{
    ShowProfile showSoFar;
    if (asker.mode() == RunMode::Interactive && !asker.answers().to(Drafted<MissProfileOf>{*this}))
        showSoFar = [soFar = SoFar{*this}, poster = asker.poster()](MissProfile profile) {
            poster.post(soFar, shared(std::move(profile)));
        };
    return overReferences(referencesFor(asker, scope),
                          [*this, showSoFar](const ReferenceRange& range, const std::stop_token& stop) {
                              return over(range, stop, showSoFar);
                          });
}

Work<Diagnosis> DiagnosisOf::prepare(Asker& asker) const
{
    return overReferences(
        referencesFor(asker, scope),
        [*this](const ReferenceRange& range, const std::stop_token& stop) { return diagnose(range, processor, stop); });
}

Work<CallTree> CallTreeOf::prepare(Asker& asker) const
{
    return overReferences(referencesFor(asker, scope),
                          [*this](const ReferenceRange& range, const std::stop_token& stop) {
                              return callTreeOf(range, processor, stop);
                          });
}

GeometrySweep GeometrySweepOf::over(const ReferenceRange& range, const std::stop_token& stop) const
{
    return sweepGeometries(range, feed, stop);
}

Work<GeometrySweep> GeometrySweepOf::prepare(Asker& asker) const
{
    return overReferences(referencesFor(asker, scope), std::bind_front(&GeometrySweepOf::over, *this));
}

ReuseProfile ReuseProfileOf::over(const ReferenceRange& range, const std::stop_token& stop) const
{
    return reuseProfileOf(range, feed, stop);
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

} // namespace cachescope
