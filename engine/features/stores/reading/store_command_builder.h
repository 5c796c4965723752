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

/// The part of building that only a store needs: its clock, its commands, and the sizes that some of them give.
class CommandBuilder
{
public:
    explicit CommandBuilder(const TraceInfo& info);

    /// For every record, even one that is left out.
    void followClock(double seconds);
    void count(const CommandDetail& op);
    void add(const Record& record, const CommandDetail& op, std::uint64_t number);
    /// Gives the added commands their ids, and hands them over.
    CommandBatch seal(std::span<const KeyId> ids, std::size_t keyCount, ObjectSizes& sizes, BuiltCommands& out);

    /// The keys that were read or written, rather than only deleted.
    std::uint64_t usedKeys() const { return m_usedKeys; }
    const CommandCounts& counts() const { return m_counts; }

    /// Gives keys of unknown size the mean, and adds what the user should know of the sizes and the clock.
    void conclude(ObjectSizes& sizes, TraceInfo& info);

private:
    enum class Knowledge : std::uint8_t { Unused, Used, Sized };

    void concludeSizes(ObjectSizes& sizes, TraceInfo& info);
    void concludeClock(TraceInfo& info) const;

    bool m_isSized;
    bool m_isSample;
    Bytes m_overhead;
    BuiltCommands m_pending;
    std::vector<std::optional<std::uint64_t>> m_pendingSizes;
    std::vector<KeyId> m_sizedIds;
    std::vector<std::uint64_t> m_givenSizes;
    Column<Knowledge> m_knowledge;
    std::uint64_t m_usedKeys = 0;
    std::optional<double> m_firstTime;
    CommandCounts m_counts;
    std::uint64_t m_partialWrites = 0;
    std::uint64_t m_lateRecords = 0;
};

} // namespace cachescope
