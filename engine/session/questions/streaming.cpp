#include "engine/session/questions/streaming.h"

#include "engine/core/limits.h"
#include "engine/core/relay.h"
#include "engine/curves/lru_profile.h"
#include "engine/session/questions/locality.h"

namespace cachescope {
namespace {

struct NumberedBatch
{
    std::vector<KeyId> ids = std::vector<KeyId>(StreamedAccesses::batchLength);
    std::vector<std::uint64_t> records = std::vector<std::uint64_t>(StreamedAccesses::batchLength);
    AccessBatch accesses;
};

Excerpt passOver(const StreamedTrace& streamed, RunMode mode, Poster poster, const std::stop_token& stop)
{
    TraceInfo info = streamed.info;
    TraceCounts& counts = info.counts;
    auto accesses = std::make_unique<StreamedAccesses>(streamed.stream, counts.records);
    WorkingSetRecorder workingSet(automaticWindow(counts.records), info.options);
    LruProfiler distances;
    ReuseTimeCounter reuseTimes;
    Miniatures miniatures;
    const bool wantsDrafts = mode == RunMode::Interactive || counts.records > limits::storedAccesses / 2;
    Relay<NumberedBatch> measures({[&](NumberedBatch& batch) { workingSet.add(batch.accesses); },
                                   [&](NumberedBatch& batch) {
                                       reuseTimes.add(batch.accesses);
                                       if (wantsDrafts)
                                           miniatures.add(batch.accesses);
                                   },
                                   [&](NumberedBatch& batch) { distances.add(batch.accesses); }});

    LongStep step;
    const std::unique_ptr<BlockCursor> cursor = streamed.stream->play({1, counts.records});
    std::vector<std::uint64_t> blocks(StreamedAccesses::batchLength);
    while (const std::size_t count = cursor->read(blocks, measures.batch().records).count) {
        throwIfStopped(stop);
        NumberedBatch& batch = measures.batch();
        const std::span records(batch.records.data(), count);
        accesses->note({blocks.data(), count}, records, batch.ids.data());
        const auto warmup =
            static_cast<std::size_t>(std::ranges::upper_bound(records, counts.warmupRecords) - records.begin());
        counts.warmupAccesses += warmup;
        batch.accesses = {{batch.ids.data(), count}, records, {}, warmup, accesses->blockIds().size()};
        step.report("Measuring every reuse", records.back(), counts.records);
        measures.send();
    }
    measures.batch().accesses = {};
    measures.sendLast();
    workingSet.closeThrough(counts.records);

    counts.accesses = accesses->length();
    counts.distinct = accesses->blockIds().size();
    counts.census = Census::Exact;
    poster.post(LruCurveOf(), distances.curve(counts.countedAccesses(), info.sampling()));
    poster.post(ReuseTimesOf(), shared(reuseTimes.counts(info.sampling())));
    poster.post(WorkingSetOf{workingSet.window()}, shared(workingSet.series()));
    if (wantsDrafts)
        poster.post(MiniaturesOf(), shared(std::move(miniatures)));
    return Excerpt::whole(Trace::streamed(std::move(accesses), std::move(info)));
}

} // namespace

Work<Excerpt> firstPassOver(Asker& asker)
{
    const auto streamed = asker.answers().to(StreamOf());
    if (!streamed)
        throw std::logic_error("an inquiry must start from the whole trace");
    if (!streamed->isRead)
        return {};
    return [streamed, mode = asker.mode(), poster = asker.poster()](const std::stop_token& stop) {
        return shared(passOver(*streamed, mode, poster, stop));
    };
}

} // namespace cachescope
