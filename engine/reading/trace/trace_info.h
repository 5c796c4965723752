#pragma once

#include "engine/reading/records/choice.h"
#include "engine/reading/records/observed_server.h"
#include "engine/reading/records/trace_kind.h"
#include "engine/reading/trace/sampling.h"

namespace cachescope {

struct CommandCounts
{
    /// Flushes count as deletes.
    std::uint64_t deletes = 0;
    /// The records that have a TTL.
    std::uint64_t ttls = 0;
    /// From the first time to the latest.
    Duration duration{};
};

/// What is known of the numbers of accesses and keys. A streamed trace has its records counted long before those.
enum class Census : std::uint8_t { Exact, Drafted, Pending };

/// Counts so far. Those of records and accesses are exact even when sampling; those of keys are then estimates.
struct TraceCounts
{
    /// After --ops, --skip and --limit, the warm-up included.
    std::uint64_t records = 0;
    std::uint64_t accesses = 0;
    std::uint64_t warmupRecords = 0;
    std::uint64_t warmupAccesses = 0;

    std::uint64_t distinct = 0;
    /// The sum of the distinct objects' sizes. 0 unless objects are sized.
    Bytes footprint;
    /// Set while every access has given the same size, or none.
    std::optional<Bytes> commonSize = {};
    std::uint64_t resizedObjects = 0;

    /// Records of each kind, whether or not --ops keeps them.
    std::uint64_t reads = 0;
    std::uint64_t writes = 0;
    std::uint64_t fetches = 0;
    std::uint64_t nonAccesses = 0;
    std::uint64_t skippedLines = 0;
    /// There were writes, deletes or TTLs, in a format that holds commands.
    bool hasCommands = false;
    /// Counted only if the playback plays commands.
    CommandCounts commands = {};
    Census census = Census::Exact;

    std::uint64_t countedRecords() const { return records - warmupRecords; }
    std::uint64_t countedAccesses() const { return accesses - warmupAccesses; }
};

/// What a trace is and how it was read.
struct TraceInfo
{
    std::string name;
    std::string format;
    /// "MSR block trace, split into 4 KiB blocks"
    std::string reading;
    ReadOptions options;
    TraceKind kind = TraceKind::Keys;
    /// Set if accesses are to blocks.
    std::optional<Bytes> blockSize;
    /// Set if accesses are to objects with sizes of their own.
    bool isSized = false;
    /// Whether --block-size applies.
    bool hasAddresses = false;
    ClockKind clock = ClockKind::None;
    std::optional<std::uint64_t> suggestedCapacity;
    /// Set for a capture.
    std::optional<ObservedServer> observedServer;

    TraceCounts counts;
    /// Reading was stopped, or the input broke off.
    bool isPartial = false;
    std::vector<std::string> warnings;
    std::vector<std::string> notes;
    /// If the reading is a guess, which the first warning then says: the ways to settle it, that of the guess first.
    std::vector<Choice> choices;

    /// The playback that the trace was read for.
    Playback playback() const { return options.playback.value_or(Playback()); }
    const PlaybackKind& playbackKind() const { return playback().kind(); }
    /// The name of the server whose own log this is, or nothing.
    std::string_view server() const;

    Sampling sampling() const { return Sampling(options.sampleRate); }
    /// Whether the records are memory addresses. A list of numbers split into cache lines is taken for addresses.
    bool isMemory() const
    {
        return kind == TraceKind::Memory || (kind == TraceKind::Keys && blockSize && *blockSize <= Bytes(256));
    }
    /// "block", "object" or "key".
    std::string itemName() const
    {
        return blockSize ? "block" : std::string(isSized ? playbackKind().sizedItem : "key");
    }
    std::uint64_t footprint(Unit unit) const
    {
        return unit == Unit::Bytes ? counts.footprint.count() : counts.distinct;
    }
};

} // namespace cachescope
