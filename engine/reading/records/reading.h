#pragma once

#include "engine/reading/input/chunker.h"
#include "engine/reading/records/audit.h"
#include "engine/reading/records/column_use.h"
#include "engine/reading/records/fit.h"
#include "engine/reading/records/observed_server.h"
#include "engine/reading/records/record_batch.h"
#include "engine/reading/records/trace_kind.h"

#include <functional>
#include <utility>

namespace cachescope {

/// Must keep no state between calls: chunks are parsed on several threads at once.
using ChunkParser = std::function<void(const Chunk&, RecordBatch&)>;

/// One way to read one file: a format, with everything that is decided per file filled in.
struct Reading
{
    ChunkParser parse;
    Framing framing;
    /// Titles and headers at the start, which the parser never sees.
    std::size_t headerBytes = 0;
    std::uint64_t headerLines = 0;

    TraceKind kind = TraceKind::Keys;
    /// Set if records are byte ranges; absent if they are keys.
    std::optional<Bytes> defaultBlockSize;
    /// Keys that are numbers can be taken as addresses by --block-size.
    bool hasNumericKeys = false;
    bool hasSizes = false;
    /// Only the writes give sizes, so the trace has sizes only if it is read as commands.
    bool hasSizesInWrites = false;
    bool showsKeysInHex = false;
    ClockKind clock = ClockKind::None;

    std::optional<Records> declaredRecords;
    /// Whether records past the declared number are left out.
    bool stopsAtDeclared = false;
    std::optional<std::uint64_t> suggestedCapacity;
    std::unique_ptr<Audit> (*makeAudit)() = nullptr;
    /// Set if the file says how it is to be played, unless the user says otherwise.
    std::optional<Playback> playback;
    std::optional<ObservedServer> observedServer;

    std::optional<ColumnUse> columns;
    /// As ColumnUse::summary(), for a format that is no plain table.
    std::string fieldUse;
    /// How the file was understood: "decimal addresses".
    std::vector<std::string> details;
    /// Notes are facts that the user should keep in mind. Warnings are possible problems, which --strict makes errors.
    std::vector<std::string> notes;
    std::vector<std::string> warnings;

    Fit fit{};
    /// The options that confirm this reading and so silence its doubts. If unset, naming the format is enough.
    std::optional<Choice> confirmation;
};

inline constexpr Bytes cacheLineSize{64};
inline constexpr Bytes storageBlockSize{4096};
inline constexpr std::uint64_t sectorSize = 512;
inline constexpr Bytes oneSector{sectorSize};
inline constexpr double secondsFrom1601To1970 = 11'644'473'600;

/// A reading of byte ranges, with the usual block size of its kind.
inline Reading rangeReading(ChunkParser parse, TraceKind kind, ClockKind clock = ClockKind::None)
{
    Reading reading;
    reading.parse = std::move(parse);
    reading.kind = kind;
    reading.defaultBlockSize = kind == TraceKind::Memory ? cacheLineSize : storageBlockSize;
    reading.showsKeysInHex = kind == TraceKind::Memory;
    reading.clock = clock;
    return reading;
}

inline Reading keyReading(ChunkParser parse, bool hasSizes, ClockKind clock = ClockKind::None)
{
    Reading reading;
    reading.parse = std::move(parse);
    reading.kind = hasSizes ? TraceKind::Objects : TraceKind::Keys;
    reading.hasSizes = hasSizes;
    reading.clock = clock;
    return reading;
}

} // namespace cachescope
