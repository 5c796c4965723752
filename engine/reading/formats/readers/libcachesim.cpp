// libCacheSim's binary traces. Their next-access field goes unused: in a cut file it points past the end.

#include "engine/reading/formats/readers/binary_records.h"

#include <fmt/format.h>

#include <array>

namespace cachescope {
namespace {

constexpr std::size_t oracleRecordSize = 24;
constexpr std::size_t lcsHeaderSize = 8192;
constexpr std::uint64_t lcsMagic = 0x123456789abcdef0;

Record objectAt(const char* record)
{
    return {.key = fieldAt<std::uint64_t>(record, 4),
            .size = fieldAt<std::uint32_t>(record, 12),
            .time = static_cast<double>(fieldAt<std::uint32_t>(record, 0))};
}

constexpr std::uint8_t lcsDelete = 9;
/// This operation code and the higher ones are for block traces.
constexpr std::uint8_t lcsRead = 12;

Ops opsOfLcsCode(std::uint8_t code)
{
    constexpr std::uint8_t update = 14;
    if (code == lcsDelete)
        return Ops::None;
    // Traces without operations carry 0 or 255.
    return code <= 2 || code == lcsRead || code > update ? Ops::Read : Ops::Write;
}

void addLcsRecord(const char* bytes, std::uint64_t version, RecordBatch& batch)
{
    Record record = objectAt(bytes);
    std::int32_t ttl = 0;
    if (version >= 3) {
        const auto size = fieldAt<std::int64_t>(bytes, 12);
        record.size = batch.sizeOrNone(size < 0 ? std::nullopt : std::optional<std::uint64_t>(size));
        ttl = fieldAt<std::int32_t>(bytes, 24);
    }
    const std::uint8_t code = version >= 2 ? fieldAt<std::uint8_t>(bytes, version == 2 ? 16 : 20) : 0;
    record.ops = opsOfLcsCode(code);
    if (ttl > 0 || (record.ops != Ops::Read && code < lcsRead))
        batch.noteCommand();
    batch.add(record);
    if (!batch.wantsCommands())
        return;
    if (code == lcsDelete)
        return batch.describeFrom(batch.size() - 1, {.effect = Effect::Delete, .size = CommandDetail::Size::Unknown});
    constexpr auto words = std::to_array<std::string_view>(
        {"", "get", "gets", "set", "add", "cas", "replace", "append", "prepend", "delete", "incr", "decr"});
    CommandDetail op{.effect = record.ops == Ops::Write ? Effect::Write : Effect::None,
                     .ttl = Ttl(std::chrono::seconds(ttl))};
    applyMemcachedRule(code < words.size() ? words[code] : "", op);
    batch.describeFrom(batch.size() - 1, op);
}

/// Whether the next-access fields mostly point to a record with the same id. Any rising numbers could pass for times
/// and positions, but would fail this test.
bool leadsToNextUses(std::string_view records)
{
    const std::size_t count = records.size() / oracleRecordSize;
    const auto idAt = [&](std::size_t at) { return fieldAt<std::uint64_t>(records.data(), at * oracleRecordSize + 4); };
    std::size_t inView = 0;
    std::size_t right = 0;
    for (std::size_t at = 0; at < count; ++at) {
        const auto next = fieldAt<std::uint64_t>(records.data(), at * oracleRecordSize + 16);
        if (next <= at || next >= count)
            continue;
        ++inView;
        // Positions count from 1, or in some files from 0.
        right += (next - 1 > at && idAt(next - 1) == idAt(at)) || idAt(next) == idAt(at) ? 1 : 0;
    }
    return right * 2 >= inView;
}

Reading objectReading(std::string_view records)
{
    const bool sinceEpoch = records.size() >= 4 && fieldAt<std::uint32_t>(records.data(), 0) >= 1'000'000'000;
    return keyReading({}, true, sinceEpoch ? ClockKind::Calendar : ClockKind::Elapsed);
}

} // namespace

std::optional<Reading> probes::oracleGeneral(const Evidence& evidence)
{
    std::int64_t position = 0;
    const auto pointsAhead = [&](const char* record) {
        const auto next = fieldAt<std::int64_t>(record, 16);
        return (++position <= next && next < std::int64_t{1} << 40U) || next == -1 || next == INT64_MAX;
    };
    std::uint32_t lastTime = 0;
    const auto keepsTime = [&](const char* record) {
        const auto time = fieldAt<std::uint32_t>(record, 0);
        return std::exchange(lastTime, time) <= time;
    };
    if (!evidence.forced
        && (!recordsPass(evidence.sample, oracleRecordSize, pointsAhead)
            || !recordsPass(evidence.sample, oracleRecordSize, keepsTime)))
        return std::nullopt;
    const auto parseRecord = [](const char* record, RecordBatch& batch) { batch.add(objectAt(record)); };
    Reading reading = weighedAsRecords(
        withRecords(objectReading(evidence.sample.bytes()), oracleRecordSize, parseRecord), evidence.sample);
    reading.fit.doubt(!leadsToNextUses(evidence.sample.bytes()),
                      "its next-access fields do not lead to the same objects");
    // A few records can pass the tests by chance, unless one has the mark for "never used again", which is -1 or
    // INT64_MAX.
    constexpr std::size_t fewRecords = 8;
    const std::string_view bytes = evidence.sample.bytes();
    reading.fit.doubt(bytes.size() < fewRecords * oracleRecordSize && !contains(bytes, std::string(7, '\xff')),
                      "it has too few records to tell");
    return reading;
}

std::optional<Reading> probes::lcs(const Evidence& evidence)
{
    const std::string_view head = evidence.sample.bytes();
    const auto hasMagicAt = [&](std::size_t at) {
        return head.size() >= at + 8 && fieldAt<std::uint64_t>(head.data(), at) == lcsMagic;
    };
    if (!hasMagicAt(0))
        return std::nullopt;
    if (!hasMagicAt(lcsHeaderSize - 8))
        throw InputError(hasMagicAt(1016) ? "is in the lcs format of 2024 with a 1024-byte header, which is not read; "
                                            "convert it to oracleGeneral or the current lcs"
                                          : "has a cut or damaged lcs header");
    constexpr std::array<std::size_t, 8> recordSizes{24, 28, 36, 40, 44, 52, 68, 100};
    const auto version = fieldAt<std::uint64_t>(head.data(), 8);
    if (version < 1 || version > recordSizes.size())
        throw InputError(fmt::format("is an lcs trace of version {}; versions 1 to 8 are read", version));

    const auto parseRecord = [version](const char* bytes, RecordBatch& batch) { addLcsRecord(bytes, version, batch); };
    Reading reading = withRecords(objectReading(head.substr(lcsHeaderSize)), recordSizes[version - 1], parseRecord);
    reading.headerBytes = lcsHeaderSize;
    reading.details.push_back(fmt::format("version {}", version));
    if (const auto requests = fieldAt<std::int64_t>(head.data(), 24); requests > 0)
        reading.declaredRecords = Records(static_cast<std::uint64_t>(requests));
    return reading;
}

} // namespace cachescope
