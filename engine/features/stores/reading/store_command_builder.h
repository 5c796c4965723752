#pragma once

#include "engine/reading/trace/command_builder.h"

namespace cachescope {

/// Builds a store's commands while a trace is read: keeps its clock, and learns sizes from the writes.
class StoreCommandBuilder : public CommandBuilder
{
public:
    explicit StoreCommandBuilder(const TraceInfo& info);

    void followClock(double seconds) override;
    void count(const CommandDetail& op) override;
    void add(const Record& record, const CommandDetail& op, std::uint64_t number) override;
    CommandBatch seal(std::span<const KeyId> ids, std::size_t keyCount, ObjectSizes& sizes,
                      BuiltCommands& out) override;

    std::uint64_t usedKeys() const override { return m_usedKeys; }
    const CommandCounts& counts() const override { return m_counts; }
    /// Gives keys of unknown size the mean size.
    void conclude(ObjectSizes& sizes, TraceInfo& info) override;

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
