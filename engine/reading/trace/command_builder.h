#pragma once

#include "engine/reading/records/record_batch.h"
#include "engine/reading/trace/command_log.h"
#include "engine/reading/trace/object_sizes.h"
#include "engine/reading/trace/trace_info.h"

namespace cachescope {

/// Storage for one CommandBatch.
struct BuiltCommands
{
    std::vector<KeyCommand> commands;
    std::vector<std::uint64_t> records;
    std::vector<std::uint16_t> databases;
};

/// Turns records into commands, in file order, for a playback that plays commands.
class CommandBuilder
{
public:
    virtual ~CommandBuilder() = default;

    /// Called with the time of every record, even one that a filter leaves out.
    virtual void followClock(double seconds) = 0;
    /// Called for each record that passes the filters, in the sample or not.
    virtual void count(const CommandDetail& op) = 0;
    virtual void add(const Record& record, const CommandDetail& op, std::uint64_t number) = 0;
    /// Gives the commands added since the last call their keys' ids, and hands them over.
    virtual CommandBatch seal(std::span<const KeyId> ids, std::size_t keyCount, ObjectSizes& sizes,
                              BuiltCommands& out) = 0;

    /// The keys that were read or written, rather than only deleted.
    virtual std::uint64_t usedKeys() const = 0;
    virtual const CommandCounts& counts() const = 0;
    /// At the end of the trace: completes the sizes, and adds what the user should know of them and of the clock.
    virtual void conclude(ObjectSizes& sizes, TraceInfo& info) = 0;
};

} // namespace cachescope
