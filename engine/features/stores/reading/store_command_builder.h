#pragma once

#include "engine/features/stores/reading/key_sizes.h"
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
    void conclude(ObjectSizes& sizes, TraceInfo& info) override;

private:
    struct KeyHistory
    {
        /// The reads that could fill it, up to the most that this holds.
        std::uint32_t reads;
        Existence existence;
        bool isUsed;
    };

    /// A command whose key has no id yet. Its members lie in `m_pendingMembers`.
    struct PendingSize
    {
        CommandDetail op;
        std::uint64_t size;
    };

    void noteUnwrittenKeys(TraceInfo& info) const;
    void concludeClock(TraceInfo& info) const;

    bool m_isSized;
    bool m_isSample;
    BuiltCommands m_pending;
    std::vector<PendingSize> m_pendingSizes;
    std::vector<CollectionMember> m_pendingMembers;
    KeySizes m_sizes;
    Column<KeyHistory> m_keys;
    std::uint64_t m_usedKeys = 0;
    std::optional<double> m_firstTime;
    CommandCounts m_counts;
    std::uint64_t m_reads = 0;
    std::uint64_t m_lateRecords = 0;
};

} // namespace cachescope
