#pragma once

#include "engine/reading/records/reading.h"
#include "engine/reading/trace/access_batch.h"
#include "engine/reading/trace/command_builder.h"
#include "engine/reading/trace/damage_log.h"
#include "engine/reading/trace/key_table.h"
#include "engine/reading/trace/object_sizes.h"
#include "engine/reading/trace/time_index.h"
#include "engine/reading/trace/trace_info.h"

#include <array>

namespace cachescope {

/// Storage for one AccessBatch, with the state of the reading as of its end.
struct BuiltAccesses
{
    Column<KeyId> ids;
    Column<std::uint64_t> records;
    Column<std::uint64_t> sizes;
    BuiltCommands commands;
    AccessBatch batch;
    TraceCounts counts;
    std::vector<TimeMark> timeMarks;
};

/// Turns records into accesses, in file order: filters, splits into blocks, samples, and gives each key its id.
class AccessBuilder
{
public:
    AccessBuilder(const TraceInfo& info, const Reading& reading);

    /// Calls `deliver`, which may swap `out` for other storage, whenever that is full. The rest is in `out` on return.
    void add(const RecordBatch& records, BuiltAccesses& out, const std::function<void()>& deliver);
    bool hasReachedLimit() const { return m_records == m_limit; }

    TraceCounts counts() const;
    /// Sets the final counts, and for commands all else that only the end can tell.
    void conclude(TraceInfo& info);
    bool wantsCommands() const { return m_commands != nullptr; }
    const DamageLog& damage() const { return m_damage; }
    /// Throws InputError if more was skipped than read.
    void refuseIfMostlyDamaged() const;
    /// Where what the file says of itself casts doubt on what it holds.
    std::vector<std::string> inconsistencies(bool isWholeFile) const;
    std::size_t sampledKeys() const { return m_keys.size(); }

    void dropNames() { m_keys = {}; }
    KeyNames takeNames() { return m_keys.takeNames(m_styling); }
    ObjectSizes takeSizes() { return std::move(m_sizes); }

private:
    void makeRoom(BuiltAccesses& out) const;
    const Record* addPlainRun(const Record* first, const Record* last, BuiltAccesses& out);
    void addAnyRecord(const Record& record, const RecordBatch& records, BuiltAccesses& out,
                      const std::function<void()>& deliver);
    void audit(const RecordBatch& records, const Record* end, std::uint64_t seenBefore);
    void addCommand(const Record& record, const RecordBatch& records, BuiltAccesses& out,
                    const std::function<void()>& deliver);
    void addPending(Key key, std::uint64_t size, const RecordBatch& records, BuiltAccesses& out,
                    const std::function<void()>& deliver);
    Key keyOf(const Record& record, const RecordBatch& records);
    bool admit(const Record& record, Ops ops);
    bool isInSample(Key key);
    void dropUnsampled(BuiltAccesses& out);
    void seal(const RecordBatch& records, BuiltAccesses& out);

    ReadOptions m_options;
    std::optional<Bytes> m_blockSize;
    bool m_isSized;
    KeyStyling m_styling;
    std::optional<Records> m_declared;
    /// Records past this many in the file are left out.
    std::uint64_t m_lastInFile;
    std::uint64_t m_limit;

    KeyTable m_keys;
    ObjectSizes m_sizes;
    DamageLog m_damage;
    Column<Key> m_pendingKeys;
    std::size_t m_pending = 0;
    std::vector<TimeMark> m_pendingMarks;
    /// The space of the batch's name that was looked up last.
    std::uint32_t m_name = 0;
    std::uint32_t m_space = 0;

    std::uint64_t m_lines;
    std::uint64_t m_seen = 0;
    std::uint64_t m_skipped = 0;
    std::uint64_t m_records = 0;
    std::uint64_t m_accesses = 0;
    std::uint64_t m_warmupAccesses = 0;
    std::uint64_t m_nextTimeMark;
    std::array<std::uint64_t, 8> m_recordsByOps{};
    std::unique_ptr<Audit> m_audit;
    /// Null unless the playback plays commands.
    std::unique_ptr<CommandBuilder> m_commands;
    bool m_hasCommands = false;
};

} // namespace cachescope
