#include "engine/reading/records/record_batch.h"

#include "engine/core/humanize.h"
#include "engine/core/limits.h"

namespace cachescope {

std::string describe(Fault fault)
{
    switch (fault) {
    case Fault::None:
    case Fault::NotARecord:
        break;
    case Fault::FieldCount:
        return "wrong number of fields";
    case Fault::BadKey:
        return "unreadable key or address";
    case Fault::BadSize:
        return "unreadable, empty, negative or ambiguous size";
    case Fault::BadTime:
        return "unreadable, empty or negative time";
    case Fault::BadTtl:
        return "unreadable TTL";
    case Fault::RoundedAddress:
        return "an address with an exponent, which may have lost digits";
    case Fault::UnknownOp:
        return "unknown operation";
    case Fault::OpenQuote:
        return "unclosed quote";
    case Fault::CommentOrKey:
        return "a comment or a key? Quote a key that starts with #, or put a space after a comment's";
    case Fault::LineTooLong:
        return "line over the limit of " + shortBytes(Bytes(limits::lineLength));
    case Fault::KeyTooLong:
        return "key over the limit of " + shortBytes(Bytes(limits::keyLength));
    case Fault::TooLarge:
        return "too large: the limit is " + groupedDigits(limits::blocksPerRecord) + " blocks in a record or "
               + shortBytes(Bytes(limits::objectSize)) + " in an object";
    case Fault::TooManyRepeats:
        return "repeat count over the limit of " + groupedDigits(limits::repeatsPerRecord);
    }
    return "not a record of this format";
}

RecordBatch::RecordBatch(std::optional<Bytes> blockSize, bool wantsCommands)
    : m_splitsIntoBlocks(blockSize.has_value())
    , m_largestSize(blockSize ? blockSize->count() * limits::blocksPerRecord : limits::objectSize)
    , m_wantsCommands(wantsCommands)
{
}

void RecordBatch::clear()
{
    m_count = 0;
    m_names.clear();
    m_nameStarts.resize(2);
    m_lines = 0;
    m_messages.clear();
    m_commandDetails.clear();
    m_members.clear();
    m_firstCommand = SIZE_MAX;
}

void RecordBatch::describeFrom(std::size_t first, const CommandDetail& op)
{
    m_commandDetails.resize(first);
    m_commandDetails.resize(m_count, StoredDetail{op, static_cast<std::uint32_t>(m_members.size())});
    m_members.insert(m_members.end(), op.members.begin(), op.members.end());
}

CommandDetail RecordBatch::commandDetailOf(const Record& record) const
{
    CommandDetail plain{overlap(record.ops, Ops::Write) ? Effect::Write : Effect::None};
    const auto index = static_cast<std::size_t>(&record - begin());
    if (index >= m_commandDetails.size())
        return plain;
    const std::optional<StoredDetail>& stored = m_commandDetails[index];
    if (!stored)
        return plain;
    CommandDetail op = stored->op;
    op.members = std::span(m_members).subspan(stored->firstMember, op.members.size());
    return op;
}

void RecordBatch::addText(std::string_view key, Record record)
{
    if (key.size() > limits::keyLength)
        return addDamage(Fault::KeyTooLong);
    // Blocks need a numeric address.
    if (m_splitsIntoBlocks)
        return addDamage(Fault::BadKey);
    record.kind = Record::Kind::Text;
    record.key = std::hash<std::string_view>()(key);
    record.name = addName(key);
    add(record);
}

void RecordBatch::repeatLast(std::uint64_t copies)
{
    Record record = m_records[m_count - 1];
    if (record.kind == Record::Kind::Damaged)
        return;
    --m_count;
    if (copies > limits::repeatsPerRecord)
        return addDamage(Fault::TooManyRepeats);
    if (copies == 0)
        return addNonAccess();
    for (; copies > 0; copies -= record.repeats) {
        record.repeats = static_cast<std::uint16_t>(std::min<std::uint64_t>(copies, UINT16_MAX));
        push(record);
    }
}

void RecordBatch::lengthenLast(std::uint64_t bytes)
{
    Record record = m_records[m_count - 1];
    if (record.kind == Record::Kind::Damaged)
        return;
    --m_count;
    record.size += bytes;
    add(record);
}

void RecordBatch::addDamage(Fault fault)
{
    push({.key = m_lines, .size = static_cast<std::uint64_t>(fault), .ops = Ops::None, .kind = Record::Kind::Damaged});
}

std::uint32_t RecordBatch::nameSpace(std::string_view space)
{
    const auto last = static_cast<std::uint32_t>(m_nameStarts.size() - 2);
    return name(last) == space ? last : addName(space);
}

void RecordBatch::grow()
{
    m_records.resize(std::max<std::size_t>(256, 2 * m_records.size()));
}

std::uint32_t RecordBatch::addName(std::string_view name)
{
    m_names += name;
    m_nameStarts.push_back(static_cast<std::uint32_t>(m_names.size()));
    return static_cast<std::uint32_t>(m_nameStarts.size() - 2);
}

} // namespace cachescope
