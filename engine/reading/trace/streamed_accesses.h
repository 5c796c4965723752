#pragma once

#include "engine/reading/trace/access_batch.h"
#include "engine/reading/trace/line_numbers.h"
#include "engine/reading/trace/trace_stream.h"

#include <functional>
#include <list>
#include <mutex>
#include <stop_token>

namespace cachescope {

/// Gives blocks dense ids, in order of first use.
class BlockIds
{
public:
    void assign(std::span<const std::uint64_t> blocks, KeyId* ids);
    /// For blocks that have been assigned an id.
    void lookUp(std::span<const std::uint64_t> blocks, KeyId* ids) const;

    std::size_t size() const { return m_blocks.size(); }
    /// By id. Only lookUp() may be used afterwards.
    Column<std::uint64_t> takeBlocks() { return std::exchange(m_blocks, {}); }

private:
    LineNumbers m_numbers;
    /// By the block's number from `m_numbers`: its id plus one, or 0.
    Column<KeyId> m_idsPlusOne{LineNumbers::groupSize};
    Column<std::uint64_t> m_blocks;
};

/// The accesses of a TraceStream as dense ids, made anew for each pass. One thread notes the accesses of a first pass,
/// and then many may replay.
class StreamedAccesses
{
public:
    /// Short enough for a batch to stay in the host's cache between its steps.
    static constexpr std::size_t batchLength = 16384;
    using Visit = std::function<void(AccessRange, std::span<const KeyId> ids, std::span<const std::uint64_t> records)>;

    StreamedAccesses(std::shared_ptr<const TraceStream> stream, std::uint64_t records)
        : m_stream(std::move(stream))
        , m_records(records)
    {
    }

    /// Takes the next accesses of the first pass, at least one, and writes their ids.
    void note(std::span<const std::uint64_t> blocks, std::span<const std::uint64_t> records, KeyId* ids);
    BlockIds& blockIds() { return m_ids; }

    std::uint64_t length() const { return m_length; }
    const TraceStream& stream() const { return *m_stream; }
    /// The position of the first access that belongs to `record` or a later one.
    std::uint64_t positionOf(std::uint64_t record) const;
    void replay(AccessRange range, const std::stop_token& stop, const Visit& visit) const;

private:
    /// The first access of a record.
    struct Mark
    {
        std::uint64_t position = 0;
        std::uint64_t record = 0;
    };

    struct Player
    {
        std::unique_ptr<BlockCursor> cursor;
        std::uint64_t position = 0;
        std::vector<std::uint64_t> blocks = std::vector<std::uint64_t>(batchLength);
        std::vector<std::uint64_t> records = std::vector<std::uint64_t>(batchLength);
        std::vector<KeyId> ids = std::vector<KeyId>(batchLength);

        /// Reads up to `end`, or one batch of that, and gives how many it read.
        std::size_t advance(std::uint64_t end);
    };

    Player playerAt(std::uint64_t position) const;

    std::shared_ptr<const TraceStream> m_stream;
    std::uint64_t m_records;
    BlockIds m_ids;
    Column<Mark> m_marks;
    std::uint64_t m_length = 0;
    std::uint64_t m_lastRecord = 0;

    /// A simulation goes forward in many short steps, and each would otherwise have to seek.
    mutable std::mutex m_mutex;
    mutable std::list<Player> m_pausedPlayers;
};

} // namespace cachescope
