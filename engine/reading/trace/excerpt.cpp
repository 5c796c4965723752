#include "engine/reading/trace/excerpt.h"

namespace cachescope {

Excerpt Excerpt::whole(std::shared_ptr<const Trace> trace)
{
    const TraceCounts& counts = trace->info().counts;
    Excerpt excerpt{nullptr, trace->all(), trace->positionOf(counts.warmupRecords + 1), counts.countedAccesses(),
                    trace->sizes()};
    excerpt.commands.end = trace->commandLog().commands().size();
    excerpt.trace = std::move(trace);
    return excerpt;
}

Excerpt Excerpt::of(const std::shared_ptr<const Trace>& trace, const Selection& selection, const std::stop_token& stop)
{
    const TraceCounts& counts = trace->info().counts;
    Excerpt excerpt = whole(trace);
    excerpt.countFrom = trace->positionOf(selection.records.first);
    excerpt.range = {selection.startsWarm ? 0 : excerpt.countFrom, trace->positionOf(selection.records.last + 1)};
    const CommandLog& log = trace->commandLog();
    excerpt.commands = {selection.startsWarm ? 0 : log.positionOf(selection.records.first),
                        log.positionOf(selection.records.last + 1)};
    excerpt.accesses = excerpt.counted().length();
    if (excerpt.sampling().isActive() && excerpt.accesses > 0) {
        // Only the sample was kept, so the range is taken to have the trace's mean of accesses a record.
        const std::uint64_t last = std::min(selection.records.last, counts.records);
        const std::uint64_t records = last + 1 - std::min(selection.records.first, last + 1);
        excerpt.accesses = static_cast<std::uint64_t>(__uint128_t{records} * counts.accesses / counts.records);
    }
    if (counts.resizedObjects > 0 && !trace->info().playbackKind().playsCommands) {
        auto sizes = std::make_shared<ObjectSizes>();
        trace->replay(excerpt.range, 0, stop,
                      [&](const AccessBatch& batch) { sizes->add(batch.ids, batch.sizes, batch.keyCount); });
        excerpt.sizes = std::move(sizes);
    }
    return excerpt;
}

} // namespace cachescope
