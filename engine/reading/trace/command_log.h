#pragma once

#include "engine/core/column.h"
#include "engine/reading/records/command_detail.h"

namespace cachescope {

/// One record with what it does to its key, in 16 bytes.
class KeyCommand
{
public:
    static constexpr Duration latest{(std::int64_t{1} << 55U) - 1};

    /// `time` is from 0 to `latest`.
    KeyCommand(Duration time, bool isRead, const CommandDetail& op)
        : ttl(op.ttl)
        , m_bits(static_cast<std::uint64_t>(time.count()) << 8U
                 | static_cast<unsigned>(isRead ? op.onlyAsks : op.followsPrevious) << 7U
                 | static_cast<unsigned>(op.effect) << 4U | static_cast<unsigned>(op.condition) << 1U
                 | static_cast<unsigned>(isRead))
    {
    }

    /// The time since the first record. It never falls.
    Duration time() const { return Duration(m_bits >> 8U); }
    Effect effect() const { return static_cast<Effect>(m_bits >> 4U & 7U); }
    Condition condition() const { return static_cast<Condition>(m_bits >> 1U & 7U); }
    bool isRead() const { return (m_bits & 1U) != 0; }
    /// See CommandDetail. The two share a bit.
    bool onlyAsks() const { return (m_bits & 0x81U) == 0x81U; }
    bool followsPrevious() const { return (m_bits & 0x81U) == 0x80U; }
    bool stores() const { return effect() == Effect::Write || effect() == Effect::Update; }

    /// A flush has a key of its own, which is in the database that it empties.
    KeyId id = 0;
    Ttl ttl;

private:
    std::uint64_t m_bits;
};

/// What a whole trace shows of whether a key can exist. A later value overrules an earlier one.
enum class Existence : std::uint8_t { Unknown, FoundAbsent, FoundPresent, Written };
Existence existenceShownBy(const KeyCommand& command);

/// The commands that came with one batch of accesses. Their reads are those accesses.
struct CommandBatch
{
    std::span<const KeyCommand> inOrder = {};
    /// The record number of each command. Empty unless the trace is a sample: otherwise each record is a command.
    std::span<const std::uint64_t> records = {};
    /// The database of each command's key.
    std::span<const std::uint16_t> databases = {};
};

/// Positions among commands count from 0; the end is excluded.
struct CommandRange
{
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
};

/// Every command of a trace, kept for replay beside the trace's reads.
class CommandLog
{
public:
    void append(const CommandBatch& batch);

    const Column<KeyCommand>& commands() const { return m_commands; }
    /// The position of the first command that belongs to `record` or a later one.
    std::uint64_t positionOf(std::uint64_t record) const;
    std::uint16_t databaseOf(KeyId id) const { return id < m_databases.size() ? m_databases[id] : 0; }
    Existence existenceOf(KeyId id) const { return id < m_existence.size() ? m_existence[id] : Existence::Unknown; }
    bool hasWrites() const { return m_hasWrites; }

private:
    Column<KeyCommand> m_commands{0, AccessPattern::Sequential};
    Column<std::uint64_t> m_records{0, AccessPattern::Sequential};
    Column<std::uint16_t> m_databases;
    Column<Existence> m_existence;
    bool m_hasWrites = false;
};

} // namespace cachescope
