#pragma once

#include "engine/reading/records/read_options.h"

#include <limits>
#include <string>
#include <vector>

namespace cachescope {

enum class Fault : std::uint8_t {
    None,
    // With these four faults the record is kept, but its size, time or TTL is missing or its address may be off.
    BadSize,
    BadTime,
    BadTtl,
    RoundedAddress,

    NotARecord,
    FieldCount,
    BadKey,
    UnknownOp,
    OpenQuote,
    CommentOrKey,
    LineTooLong,
    KeyTooLong,
    TooLarge,
    TooManyRepeats,
};

constexpr bool losesRecord(Fault fault)
{
    return fault >= Fault::NotARecord;
}

std::string describe(Fault fault);

inline constexpr double noTime = std::numeric_limits<double>::quiet_NaN();

/// One entry of a trace, or the place of one that could not be read.
struct Record
{
    enum class Kind : std::uint8_t { Number, Text, Damaged };

    /// A number or byte address; the hash of a text key; for damage, the line's index in its batch.
    std::uint64_t key = 0;
    /// In bytes; for damage, the Fault.
    std::uint64_t size = 0;
    /// In seconds.
    double time = noTime;
    /// Index of the text key, or of the device, volume or file, among the batch's names. 0 is no name.
    std::uint32_t name = 0;
    std::uint16_t repeats = 1;
    /// None marks an entry that is no access: a delete, a trim, a flush.
    Ops ops = Ops::Read;
    Kind kind = Kind::Number;
};

/// What a parser makes of one chunk. It enforces the limits, so that no parser has to.
class RecordBatch
{
public:
    /// `blockSize` is given if records will be split into blocks.
    explicit RecordBatch(std::optional<Bytes> blockSize = std::nullopt, bool wantsCommands = false);

    void clear();

    void add(const Record& record)
    {
        const bool wraps = m_splitsIntoBlocks && record.size > 0 && record.key + (record.size - 1) < record.key;
        if ((record.size > m_largestSize || wraps) && record.ops != Ops::None) [[unlikely]]
            return addDamage(Fault::TooLarge);
        push(record);
    }
    void addText(std::string_view key, Record record);
    /// Makes the record that was added last count `copies` times in all.
    void repeatLast(std::uint64_t copies);
    void lengthenLast(std::uint64_t bytes);
    void addNonAccess() { push({.ops = Ops::None}); }
    /// For a fault that does not lose the record, call this before adding the record.
    void addDamage(Fault fault);
    /// These two return the parsed value. If there is none, they note the fault and return 0 or `noTime`.
    std::uint64_t sizeOrNone(std::optional<std::uint64_t> size)
    {
        if (!size) [[unlikely]]
            addDamage(Fault::BadSize);
        return size.value_or(0);
    }
    double timeOrNone(std::optional<double> time)
    {
        if (!time) [[unlikely]]
            addDamage(Fault::BadTime);
        return time.value_or(noTime);
    }

    /// Whether the trace is read as commands. If not, a parser gives no CommandDetail, and a delete or an expiry is
    /// just a non-access.
    bool wantsCommands() const { return m_wantsCommands; }
    /// Gives `op` to all records from index `first` on. A record with no CommandDetail is a plain read or write, as its
    /// `ops` say.
    void describeFrom(std::size_t first, const CommandDetail& op);
    CommandDetail commandDetailOf(const Record& record) const;
    /// Notes that the next record writes, deletes or has a TTL, in a format that can be read as commands.
    void noteCommand() { m_firstCommand = std::min(m_firstCommand, m_count); }
    bool hasCommandBefore(const Record* record) const
    {
        return m_firstCommand < static_cast<std::size_t>(record - begin());
    }

    /// The index, for Record::name, of a device, volume, file or process with this name.
    std::uint32_t nameSpace(std::string_view space);
    std::string_view name(std::uint32_t index) const
    {
        return std::string_view(m_names).substr(m_nameStarts[index], m_nameStarts[index + 1] - m_nameStarts[index]);
    }

    /// A line, or an entry of a binary file, is done.
    void endLine() { ++m_lines; }
    std::uint64_t lines() const { return m_lines; }

    const Record* begin() const { return m_records.data(); }
    const Record* end() const { return m_records.data() + m_count; }
    std::size_t size() const { return m_count; }

    struct Message
    {
        std::string text;
        std::size_t recordsBefore = 0;
    };

    /// For the reading's Audit.
    void addMessage(std::string_view text) { m_messages.push_back({std::string(text), m_count}); }
    const std::vector<Message>& messages() const { return m_messages; }

private:
    /// The members lie in `m_members`, which may move as it grows.
    struct StoredDetail
    {
        CommandDetail op;
        std::uint32_t firstMember = 0;
    };

    void push(const Record& record)
    {
        if (m_count == m_records.size()) [[unlikely]]
            grow();
        Record& slot = m_records[m_count++];
        // Member by member: copying the whole would send a record that lives in registers through the stack.
        slot.key = record.key;
        slot.size = record.size;
        slot.time = record.time;
        slot.name = record.name;
        slot.repeats = record.repeats;
        slot.ops = record.ops;
        slot.kind = record.kind;
    }
    void grow();
    std::uint32_t addName(std::string_view name);

    bool m_splitsIntoBlocks;
    std::uint64_t m_largestSize;
    std::vector<Record> m_records;
    std::size_t m_count = 0;
    std::string m_names;
    std::vector<std::uint32_t> m_nameStarts{0, 0};
    std::uint64_t m_lines = 0;
    std::vector<Message> m_messages;
    bool m_wantsCommands;
    /// Indexed like m_records, and kept apart so that a Record stays small in traces that are not read as commands.
    std::vector<std::optional<StoredDetail>> m_commandDetails;
    std::vector<CollectionMember> m_members;
    std::size_t m_firstCommand = SIZE_MAX;
};

} // namespace cachescope
