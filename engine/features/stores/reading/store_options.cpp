#include "engine/features/stores/reading/store_options.h"

#include "engine/core/errors.h"
#include "engine/core/humanize.h"
#include "engine/core/limits.h"
#include "engine/features/stores/store_rules.h"

#include <fmt/format.h>

namespace cachescope {

void prepareStoreReading(TraceInfo& info, const Reading& reading, std::string_view title)
{
    const ReadOptions& options = info.options;
    if (!canBeStore(info))
        throw UsageError(
            fmt::format("a key-value store holds keys or objects, and this trace ({}) is split into blocks", title),
            {Setting::Playback, options.blockSize ? Setting::BlockSize : Setting::WholeRequests});
    info.isSized = info.isSized || reading.hasSizesInWrites;
    if (options.keyOverhead.count() > limits::objectSize)
        throw UsageError("the overhead must be at most " + shortBytes(Bytes(limits::objectSize)),
                         {Setting::KeyOverhead});
    if (options.keyOverhead.count() > 0 && !info.isSized)
        throw UsageError(fmt::format("an overhead is added to sizes, and this trace ({}) has none", title),
                         {Setting::KeyOverhead});
    if (options.sizesAsServer && info.server().empty())
        throw UsageError(
            fmt::format("the allocator's sizes are known only for a log of Redis, and not for this trace ({})", title),
            {Setting::ServerSizes});
    requireTimesForTtl(info);
    if (storeRulesOf(info.playback()).ttl && info.clock == ClockKind::Unitless)
        info.warnings.emplace_back("the times have no unit; as a guess, the TTL takes them for seconds");
}

void requireTimesForTtl(const TraceInfo& info)
{
    const ReadOptions& options = info.options;
    const bool asksForTtl = storeRulesOf(info.playback()).ttl.value_or(Duration::max()) != Duration::max()
                            || (!options.columns.ttl.empty() && options.columns.ttl != "none");
    if (asksForTtl && info.clock == ClockKind::None)
        throw UsageError(fmt::format("a TTL needs the time of each record, and {} has no usable times", info.name),
                         {Setting::TimeColumn});
}

} // namespace cachescope
