#pragma once

#include "engine/reading/trace/trace_info.h"

#include <memory>
#include <span>

namespace cachescope {

class ReferenceLog;

/// Gives the accesses of some records in order, as numbers of blocks.
class BlockCursor
{
public:
    struct Filled
    {
        std::size_t count = 0;
        /// False for the accesses of a sample that only warm the caches.
        bool isCounted = true;
    };

    virtual ~BlockCursor() = default;

    /// Writes each access's block and record. Both spans have one length, and are filled unless the records end or
    /// `isCounted` changes. Throws BrokenStream on finding damage, which the stream then leaves out.
    virtual Filled read(std::span<std::uint64_t> blocks, std::span<std::uint64_t> records) = 0;
};

/// A trace that is played again from its own compressed file whenever it is needed, so that its accesses need not be
/// stored. Any thread may use it, even while the file is still being read. Records count from 1, after the filters.
class TraceStream
{
public:
    virtual ~TraceStream() = default;

    /// Sets the counts of the records that have been read so far. Those of accesses and keys need a pass, and stay.
    virtual void countRecords(TraceCounts& counts) const = 0;
    virtual std::unique_ptr<BlockCursor> play(RecordRange records) const = 0;
    /// Plays short stretches from all over the first `records`, or all of them if they are few.
    virtual std::unique_ptr<BlockCursor> playSample(std::uint64_t records) const = 0;
    virtual std::shared_ptr<const ReferenceLog> references() const = 0;

    /// Some damage shows only when the trace is played. The stream then ends before it, and all that was computed from
    /// the stream is void. This counts how often that has happened.
    virtual std::size_t cuts() const = 0;
    /// Brings `info` up to date after a cut. Throws InputError if no records are left, or if the reading is strict.
    virtual void describeCut(TraceInfo& info) const = 0;
};

} // namespace cachescope
