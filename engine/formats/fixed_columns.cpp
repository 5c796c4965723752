// Formats whose columns are known by position. Each is a ColumnLayout, and at most a test that tells it from
// look-alikes.

#include "engine/core/text.h"
#include "engine/formats/column_names.h"
#include "engine/formats/op_words.h"
#include "engine/formats/probes.h"
#include "engine/formats/tokenizer.h"

#include <algorithm>

namespace cachescope {
namespace {

using enum Role;
using Fields = Tokenizer;

constexpr Bytes sector{sectorSize};

/// Whether `test` holds for the fields of most lines, headers aside.
template <typename Test>
bool mostRows(const Evidence& evidence, Test test)
{
    if (evidence.forced)
        return true;
    Fields fields(evidence.separator);
    std::size_t passing = 0;
    std::size_t failing = 0;
    for (const Sample::Line& line : evidence.sample.lines()) {
        if (fields.split(line.text) && test(fields))
            ++passing;
        else if (std::any_of(fields.fields().begin(), fields.fields().end(), isValue))
            ++failing;
    }
    return passing > failing;
}

/// Columns of bare numbers could be anything, so they count only in their native spelling and on several lines.
bool isPlainNumberTable(const Evidence& evidence)
{
    return evidence.forced || (isBlank(evidence.separator) && evidence.sample.lines().size() > 1);
}

/// Passes over a title and a header that someone added. False if the header says that the columns are others.
bool skipAddedHeader(const Evidence& evidence, ColumnLayout& layout, Reading& reading)
{
    const auto& lines = evidence.sample.lines();
    Fields fields(evidence.separator);
    for (std::size_t i = 0; i < std::min(lines.size(), Sample::headerDepth); ++i) {
        fields.split(lines[i].text);
        const bool wide = fields.size() + layout.optionalFields >= layout.roles.size();
        if (wide && std::any_of(fields.fields().begin(), fields.fields().end(), isValue))
            break;
        if (!wide)
            continue;
        const auto key = keyColumnByName(fields.fields());
        if (!evidence.forced && key && key != ColumnUse{.roles = layout.roles}.firstWith(Key))
            return false;
        if (key) {
            skipThrough(lines[i], reading);
            layout.headerLine = lines[i].text;
        }
    }
    return true;
}

std::optional<Reading> read(const Evidence& evidence, ColumnLayout layout, Reading reading)
{
    // Tabs in a format of blank-separated words are just blanks.
    const char separator = evidence.separator == '\t' && layout.keyStyle != KeyStyle::Text ? ' ' : evidence.separator;
    if (!skipAddedHeader(evidence, layout, reading))
        return std::nullopt;
    reading.parse = columnParser(layout, separator);
    reading.columns = {.separator = separator, .roles = layout.roles, .sizeUnit = layout.sizeUnit};
    if (reading.defaultBlockSize)
        reading.columns->addressUnit = layout.addressUnit;
    reading.hasSizes = reading.columns->firstWith(Size).has_value();
    return evidence.ifItReads(std::move(reading));
}

Reading memory()
{
    return rangeReading({}, TraceKind::Memory);
}

Reading storage(ClockKind clock)
{
    return rangeReading({}, TraceKind::Storage, clock);
}

bool hasDigits(std::string_view field, std::size_t count)
{
    return field.size() == count && parseDecimal(field);
}

/// Decided once for the file: an address of digits alone is hex if others have letters or leading zeros.
KeyStyle baseOfColumn(const Evidence& evidence, std::size_t column)
{
    Fields fields(evidence.separator);
    for (const Sample::Line& line : evidence.sample.lines()) {
        fields.split(line.text);
        const std::string_view address = fields[column];
        if (parseHex(address) && (!parseDecimal(address) || (address.size() > 1 && address.front() == '0')))
            return KeyStyle::Hex;
    }
    return KeyStyle::Decimal;
}

} // namespace

std::optional<Reading> probes::din(const Evidence& evidence)
{
    // Whatever follows the address is a comment, but more numbers mean another format.
    if (!isPlainNumberTable(evidence) || !mostRows(evidence, [](const Fields& row) { return !isValue(row[2]); }))
        return std::nullopt;
    // "1 7", "2 9", "3 7": a numbered list of keys also starts with labels from 0 to 5.
    if (!mostRows(evidence, [](const Fields& row) { return isOneOf(row[0], "0 1 2"); }))
        return std::nullopt;
    return read(evidence,
                {.roles = {Op, Key},
                 .ops = {.reads = "0 3", .writes = "1", .fetches = "2", .nonAccesses = "4 5"},
                 .keyStyle = KeyStyle::Hex,
                 .allowsExtraFields = true},
                memory());
}

std::optional<Reading> probes::extendedDin(const Evidence& evidence)
{
    if (!isPlainNumberTable(evidence) && !mostRows(evidence, [](const Fields& row) { return row[1].size() > 3; }))
        return std::nullopt;
    Reading reading = memory();
    reading.details.emplace_back("hex sizes");
    return read(evidence,
                {.roles = {Op, Key, Size},
                 .ops = {.reads = "r m", .writes = "w", .fetches = "i", .nonAccesses = "c v"},
                 .keyStyle = KeyStyle::Hex,
                 .allowsExtraFields = true,
                 .sizeInHex = true},
                reading);
}

std::optional<Reading> probes::pinatrace(const Evidence& evidence)
{
    return read(evidence,
                {.roles = {CodeAddress, Op, Key, Size},
                 .ops = readOrWriteWords,
                 .keyStyle = KeyStyle::Hex,
                 .optionalFields = 1,
                 .allowsExtraFields = true},
                memory());
}

std::optional<Reading> probes::loadStore(const Evidence& evidence)
{
    // The number counts instructions; it is no size.
    return read(evidence,
                {.roles = {Op, Key, Number, Number, Number},
                 .ops = {.reads = "l", .writes = "s"},
                 .keyStyle = KeyStyle::PrefixedHex,
                 .optionalFields = 3},
                memory());
}

std::optional<Reading> probes::addressAndOp(const Evidence& evidence)
{
    const Evidence unforced{evidence.sample, evidence.options, false, evidence.separator};
    const OpTable letters(readOrWriteWords);
    const bool opFirst = mostRows(unforced, [&](const Fields& row) { return letters.find(row[0]).has_value(); });
    const KeyStyle base = baseOfColumn(evidence, opFirst ? 1 : 0);
    Reading reading = memory();
    reading.details.emplace_back(base == KeyStyle::Hex ? "hex addresses" : "decimal addresses");
    auto result =
        read(evidence, {.roles = {opFirst ? Op : Key, opFirst ? Key : Op}, .ops = readOrWriteWords, .keyStyle = base},
             reading);
    // With a header such as "key,op", the names decide.
    return result && (result->headerLines == 0 || evidence.forced) ? result : std::nullopt;
}

std::optional<Reading> probes::arc(const Evidence& evidence)
{
    std::optional<std::uint64_t> previous;
    const auto numberedInOrder = [&](const Fields& row) {
        const auto before = std::exchange(previous, parseDecimal(row[3]));
        return previous && (!before || *previous == *before + 1);
    };
    if (!isPlainNumberTable(evidence) || !mostRows(evidence, numberedInOrder))
        return std::nullopt;
    Reading reading = storage(ClockKind::None);
    reading.defaultBlockSize = Bytes(sectorSize);
    return read(evidence, {.roles = {Key, Size, Number, Number}, .addressUnit = sector, .sizeUnit = sector}, reading);
}

std::optional<Reading> probes::spc(const Evidence& evidence)
{
    if (!mostRows(evidence, [](const Fields& row) { return parseDecimal(row[0]) && row[3].size() == 1; }))
        return std::nullopt;
    return read(evidence,
                {.roles = {Volume, Key, Size, Op, Time},
                 .ops = readOrWriteWords,
                 .allowsExtraFields = true,
                 .addressUnit = sector},
                storage(ClockKind::Elapsed));
}

std::optional<Reading> probes::msr(const Evidence& evidence)
{
    return read(evidence,
                {.roles = {Time, Volume, Volume, Op, Key, Size, Number},
                 .ops = readOrWriteWords,
                 .timeUnit = 1e-7,
                 .timeOrigin = -secondsFrom1601To1970},
                storage(ClockKind::Calendar));
}

std::optional<Reading> probes::alibaba(const Evidence& evidence)
{
    if (!mostRows(evidence, [](const Fields& row) { return hasDigits(row[4], 16); }))
        return std::nullopt;
    return read(evidence, {.roles = {Volume, Op, Key, Size, Time}, .ops = readOrWriteWords, .timeUnit = 1e-6},
                storage(ClockKind::Calendar));
}

std::optional<Reading> probes::tencent(const Evidence& evidence)
{
    // The traces date from October 2018.
    if (!mostRows(evidence, [](const Fields& row) { return hasDigits(row[0], 10) && row[0].starts_with("15"); }))
        return std::nullopt;
    Reading reading = storage(ClockKind::Calendar);
    reading.details.emplace_back("offsets in sectors");
    return read(evidence,
                {.roles = {Time, Key, Size, Op, Volume},
                 .ops = {.reads = "0", .writes = "1"},
                 .addressUnit = sector,
                 .sizeUnit = sector},
                reading);
}

std::optional<Reading> probes::twitter(const Evidence& evidence)
{
    return read(evidence,
                {.roles = {Time, Key, KeySize, Size, Ignored, Op, Number},
                 .ops = {.reads = "get gets",
                         .writes = "set add replace cas append prepend incr decr",
                         .nonAccesses = "delete"},
                 .keyStyle = KeyStyle::Text,
                 .keyMayHoldSeparators = true},
                keyReading({}, true, ClockKind::Elapsed));
}

std::optional<Reading> probes::webCacheSim(const Evidence& evidence)
{
    const std::size_t width = usualFieldCount(evidence.sample, evidence.separator);
    std::size_t stepsBack = 0;
    std::uint64_t previous = 0;
    const auto numbers = [&](const Fields& row) {
        const auto time = parseDecimal(row[0]);
        stepsBack += time && std::exchange(previous, *time) > *time ? 1 : 0;
        // Further columns are features, but in a few lines they are likelier a reference string.
        return time && parseDecimal(row[2])
               && (row.size() == 3 || (row.size() == width && evidence.sample.lines().size() >= 10));
    };
    if (!isPlainNumberTable(evidence) || !mostRows(evidence, numbers)
        || stepsBack * 20 > evidence.sample.lines().size())
        return std::nullopt;
    return read(evidence, {.roles = {Time, Key, Size}, .allowsExtraFields = true},
                keyReading({}, true, ClockKind::Unitless));
}

std::optional<Reading> probes::ibm(const Evidence& evidence)
{
    // A byte range may follow; the size is that of the whole object.
    return read(evidence,
                {.roles = {Time, Op, Key, Size},
                 .ops = {.reads = "rest.get.object",
                         .writes = "rest.put.object",
                         .nonAccesses = "rest.head.object rest.delete.object rest.copy.object"},
                 .keyStyle = KeyStyle::Text,
                 .optionalFields = 1,
                 .allowsExtraFields = true,
                 .timeUnit = 1e-3},
                keyReading({}, true, ClockKind::Elapsed));
}

} // namespace cachescope
