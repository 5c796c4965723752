// Memory traces whose columns are known by position.

#include "engine/core/text.h"
#include "engine/reading/formats/columns/column_names.h"
#include "engine/reading/formats/positional/fixed_columns.h"
#include "engine/reading/formats/text/lines.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

using enum Role;
using enum Fit::Basis;
using Base = ColumnFacts::Base;

constexpr OpWords accessWords{.reads = "r read l ld load rd p_mem_rd p_lock_rd",
                              .writes = "w write s st store wr p_mem_wr p_lock_wr",
                              .fetches = "i ifetch fetch p_fetch"};
constexpr std::uint64_t pageSize = 4096;
/// Nothing is mapped below this in a process.
constexpr std::uint64_t lowestAddress = 65'536;

bool holdsAccessWords(const ColumnFacts& column)
{
    const OpTable words(accessWords);
    return column.mostValues([&](std::string_view value) { return words.find(value).has_value(); });
}

/// Whether sizes such as 16, 32 or 64 occur, which in hex would be written 10, 20 and 40.
bool showsDecimalSizes(const ColumnFacts& sizes)
{
    return sizes.anyValue([](std::string_view size) { return isOneOf(size, "16 32 64"); });
}

/// Some course traces look like din, but give a count of cycles where it has the address of an instruction.
bool fetchesLookLikeCounts(const SampleRows& rows)
{
    std::array<std::vector<std::string_view>, 2> addresses;
    for (std::size_t row = 0; row < rows.size(); ++row)
        addresses.at(rows.cell(row, 0) == "2" ? 1 : 0).push_back(rows.cell(row, 1));
    const ColumnFacts fetched(addresses[1], Base::Hex);
    return fetched.shareBelow(pageSize) > 0.5 && fetched.shareBelow(64) > 0.25
           && ColumnFacts(addresses[0], Base::Hex).shareBelow(lowestAddress) < 0.5 && !addresses[0].empty();
}

void weighLeadingNumber(const ColumnFacts& lead, std::size_t addressColumn, Reading& reading)
{
    const bool isClock =
        lead.shareOfFalls() < 0.05 && lead.distinct() * 2 > std::min<std::size_t>(lead.values().size(), 200);
    const bool isCore = lead.shareBelow(1024) == 1 && lead.shareBelow(1) > 0;
    reading.fit.doubt(
        !isClock && !isCore, "column 1 is taken as a core or a thread, but may be a process",
        {{.label = "Column 1 is the process",
          .format = "table",
          .columns = {.key = std::to_string(addressColumn + 1), .op = std::to_string(4 - addressColumn), .volume = "1"},
          .addressUnit = Bytes(1)}});
}

Fault parseRamulatorLine(std::string_view line, RecordBatch& batch)
{
    const auto bubbles = parseDecimal(takeWord(line));
    const auto read = parseNumber(takeWord(line));
    const std::string_view third = takeWord(line);
    const auto written = parseNumber(third);
    if (!bubbles || !line.empty())
        return Fault::NotARecord;
    if (!read || (!third.empty() && !written))
        return Fault::BadKey;
    batch.add({.key = *read});
    if (written)
        batch.add({.key = *written, .ops = Ops::Write});
    return Fault::None;
}

} // namespace

std::optional<Reading> probes::din(const Evidence& evidence)
{
    const SampleRows& rows = evidence.rows();
    const ColumnFacts labels = rows.column(0);
    // "1 7", "2 9", "3 7": a numbered list of keys also starts with labels from 0 to 5.
    if (!isPlainNumberTable(evidence) || (!evidence.forced && labels.shareBelow(3) <= 0.5))
        return std::nullopt;
    const ColumnFacts addresses = rows.column(1);
    const ColumnFacts third = rows.column(2);
    const bool hasNumbersAfter = third.isMostlyNumbers() && third.values().size() * 2 > rows.size();
    const bool hasProse = rows.column(3).mostValues(std::not_fn(isValue));
    const bool isDigitsOnly = !addresses.showsHex();
    if (!evidence.forced && isDigitsOnly
        && (addresses.distinct() >= 40 || (hasNumbersAfter && !third.holdsAccessSizes())))
        return std::nullopt;
    auto reading = readByPosition(evidence,
                                  {.roles = {Op, Key},
                                   .ops = {.reads = "0 3", .writes = "1", .fetches = "2", .nonAccesses = "4 5"},
                                   .keyStyle = KeyStyle::Hex,
                                   .allowsExtraFields = true},
                                  memoryReading(), Numbers);
    if (!reading)
        return reading;
    Fit& fit = reading->fit;
    fit.support(!isDigitsOnly);
    fit.doubt(isDigitsOnly && !hasProse, "nothing shows that column 2 holds hex addresses");
    fit.doubt(hasNumbersAfter ? !third.holdsAccessSizes() : holdsAccessWords(third) && !hasProse,
              "it does not explain column 3");
    fit.doubt(rows.size() >= 8 && (labels.shareBelow(3) < 0.9 || (labels.shareBelow(1) == 0 && labels.distinct() > 1)),
              "column 1 does not have the usual mix of reads, writes and fetches, and may be a process");
    fit.doubt(fetchesLookLikeCounts(rows), "the values after label 2 are too small for instruction addresses",
              {{.label = "Label 2 is no access", .ops = Ops::ReadWrite}});
    return reading;
}

std::optional<Reading> probes::extendedDin(const Evidence& evidence)
{
    const SampleRows& rows = evidence.rows();
    const ColumnFacts addresses = rows.column(1);
    if (!isPlainNumberTable(evidence) && !addresses.mostValues([](std::string_view value) { return value.size() > 3; }))
        return std::nullopt;
    const ColumnFacts sizes = rows.column(2, Base::Hex);
    if (!evidence.forced && sizes.shareBelow(pageSize) <= 0.5)
        return std::nullopt;
    auto reading = readByPosition(evidence,
                                  {.roles = {Op, Key, Size},
                                   .ops = {.reads = "r m", .writes = "w", .fetches = "i", .nonAccesses = "c v"},
                                   .keyStyle = KeyStyle::Hex,
                                   .allowsExtraFields = true,
                                   .sizeInHex = true},
                                  memoryReading(), Words);
    if (!reading)
        return reading;
    reading->details.emplace_back("hex sizes");
    Fit& fit = reading->fit;
    fit.doubt(showsDecimalSizes(sizes), "the sizes are taken as hex, but look decimal");
    fit.doubt(rows.size() >= 8 && sizes.shareOfNumbers(std::has_single_bit<std::uint64_t>) < 0.5,
              "column 3 does not look like sizes");
    fit.doubt(!addresses.showsHex() && addresses.distinct() >= 8, "nothing shows that column 2 holds hex addresses");
    if (rows.column(3).isMostlyNumbers())
        doubtColumnsPast(3, evidence, fit);
    return reading;
}

std::optional<Reading> probes::pinatrace(const Evidence& evidence)
{
    const auto isCycle = [](std::string_view word) { return parseDecimal(word.substr(0, word.size() - 1)); };
    if (!evidence.forced && !evidence.rows().column(0).anyValue(std::not_fn(isCycle)))
        return std::nullopt;
    // The value that was read or written may follow.
    return readByPosition(evidence,
                          {.roles = {CodeAddress, Op, Key, Size},
                           .ops = readOrWriteWords,
                           .keyStyle = KeyStyle::Hex,
                           .optionalFields = 1,
                           .allowsExtraFields = true},
                          memoryReading(), Signature);
}

std::optional<Reading> probes::loadStore(const Evidence& evidence)
{
    // The number counts instructions; it is no size.
    auto reading = preferredToTable(readByPosition(evidence,
                                                   {.roles = {Op, Key, Number, Number, Number},
                                                    .ops = {.reads = "l", .writes = "s"},
                                                    .keyStyle = KeyStyle::PrefixedHex,
                                                    .optionalFields = 3},
                                                   memoryReading(), Words));
    if (reading) {
        const ColumnFacts third = evidence.rows().column(2);
        reading->fit.doubt(third.values().size() >= 8 && third.holdsAccessSizes() && third.shareBelow(4) < 0.5,
                           "column 3 is taken as a count of instructions, but looks like sizes");
    }
    return reading;
}

/// "[core] operation address [size or cycle]". The operation and the address may be in either order.
std::optional<Reading> probes::addressAndOp(const Evidence& evidence)
{
    const SampleRows& rows = evidence.rows();
    const auto isCount = [](std::string_view value) {
        return parseDecimal(value.substr(0, value.find(':'))).has_value();
    };
    const bool isOpSecond = holdsAccessWords(rows.column(1));
    // In "4096 R 8", the first number is the address.
    const bool hasLead = rows.width() > 2 && rows.column(0).mostValues(isCount) && !rows.column(0).showsHex()
                         && (isOpSecond ? rows.column(2).showsHex() || !rows.column(2).holdsAccessSizes()
                                        : holdsAccessWords(rows.column(2)));
    const std::size_t first = hasLead ? 1 : 0;
    const bool isOpFirst = holdsAccessWords(rows.column(first));
    const std::size_t addressColumn = first + (isOpFirst ? 1 : 0);
    const ColumnFacts addresses = rows.column(addressColumn);
    const bool isHex = addresses.showsHex();

    ColumnLayout layout{.roles = {Ignored, isOpFirst ? Op : Key, isOpFirst ? Key : Op},
                        .ops = accessWords,
                        .keyStyle = isHex ? KeyStyle::Hex : KeyStyle::Decimal,
                        .hasInlineComments = true};
    if (!hasLead)
        layout.roles.erase(layout.roles.begin());
    const ColumnFacts last = rows.column(first + 2);
    const bool isCycle = last.shareOfFalls() < 0.05 && last.distinct() > 1;
    if (rows.width() > first + 2)
        layout.roles.push_back(last.holdsAccessSizes() ? Size : (isCycle ? Time : Number));
    const bool isLastUnexplained = layout.roles.back() == Number;
    if (!evidence.forced && !isHex && layout.roles.size() > first + 2 && layout.roles.back() != Size)
        return std::nullopt;

    const ClockKind clock = layout.roles.back() == Time ? ClockKind::Unitless : ClockKind::None;
    auto reading = readByPosition(evidence, layout, rangeReading({}, TraceKind::Memory, clock), Words);
    // A file with a header such as "key,op" is left to the table format, which goes by the names.
    if (!reading || (reading->headerLines > 0 && !evidence.forced))
        return std::nullopt;
    reading->details.emplace_back(isHex ? "hex addresses" : "decimal addresses");
    Fit& fit = reading->fit;
    fit.support(layout.roles.back() == Size && showsDecimalSizes(last));
    fit.support(isLastUnexplained, -1);
    fit.doubt(isLastUnexplained, fmt::format("it does not explain column {}", first + 3));
    fit.doubt(
        !isHex && (hasLead || (addresses.shareBelow(1'000'000) == 1 && !addresses.allMultiplesOf(4))),
        "the numbers are taken as byte addresses, but may be pages or keys",
        {{.label = "Each number is a key",
          .format = "table",
          .columns = {.key = std::to_string(addressColumn + 1), .op = std::to_string(first + (isOpFirst ? 1 : 2))}}});
    if (hasLead)
        weighLeadingNumber(rows.column(0), addressColumn, *reading);
    return reading;
}

/// What gem5's decoder prints: "[id,] r|w|u, address, size, [flags,] tick [, pc]".
std::optional<Reading> probes::gem5(const Evidence& evidence)
{
    const SampleRows& rows = evidence.rows();
    const std::size_t first = rows.column(0).isMostlyNumbers() ? 1 : 0;
    if (!evidence.forced && (evidence.separator != ',' || rows.column(first + 2).shareBelow(sectorSize) < 0.95))
        return std::nullopt;
    const ColumnFacts fourth = rows.column(first + 3);
    const bool isTickFourth =
        rows.width() < first + 5
        || (rows.width() == first + 5 && fourth.shareOfFalls() == 0 && fourth.distinct() * 2 > rows.size());
    ColumnLayout layout{.roles = {Number, Op, Key, Size, isTickFourth ? Time : Number},
                        .ops = {.reads = "r u", .writes = "w"},
                        .allowsExtraFields = true};
    if (first == 0)
        layout.roles.erase(layout.roles.begin());
    if (!isTickFourth) {
        layout.roles.push_back(Time);
        layout.optionalFields = 1;
    }
    auto reading = readByPosition(evidence, layout, rangeReading({}, TraceKind::Memory, ClockKind::Unitless), Words);
    if (!reading)
        return reading;
    const ColumnFacts sizes = rows.column(first + 2);
    if (rows.column(first).anyValue([](std::string_view op) { return op == "u"; }))
        reading->details.emplace_back("packets of other commands as reads");
    reading->fit.support(!rows.column(first + 1).showsHex());
    reading->fit.doubt(sizes.shareOfNumbers(std::has_single_bit<std::uint64_t>) < 0.9,
                       "the sizes are unusual for packets");
    reading->fit.doubt(rows.column(first).anyValue([](std::string_view op) { return op == "R" || op == "W"; }),
                       "gem5 writes its commands in lower case");
    doubtColumnsPast(first + 6, evidence, reading->fit);
    doubtFewerRowsThan(20, evidence, reading->fit);
    return reading;
}

/// "instructions in between, read address [, write-back address]"
std::optional<Reading> probes::ramulator(const Evidence& evidence)
{
    const SampleRows& rows = evidence.rows();
    if (!isPlainNumberTable(evidence) || (!evidence.forced && rows.width() != 2 && rows.width() != 3))
        return std::nullopt;
    const ColumnFacts gaps = rows.column(0);
    const ColumnFacts reads = rows.column(1);
    const ColumnFacts writeBacks = rows.column(2);
    const bool isMixed = !writeBacks.values().empty() && writeBacks.values().size() < rows.size();
    const bool isClock = gaps.shareOfFalls() < 0.05 && gaps.distinct() > 3;
    if (!evidence.forced
        && (isClock || reads.showsHex() || reads.shareBelow(lowestAddress) > 0.5
            || writeBacks.shareBelow(lowestAddress) > 0.5 || gaps.shareBelow(lowestAddress) < 0.5
            || (!isMixed && !reads.allMultiplesOf(64))))
        return std::nullopt;
    auto reading = evidence.weighed(rangeReading(lineParser(parseRamulatorLine), TraceKind::Memory), Numbers);
    if (!reading)
        return reading;
    reading->fieldUse = "address: column 2, read, and column 3, written; ignored: column 1";
    reading->fit.support(isMixed, 2);
    reading->fit.doubt(!isMixed && gaps.distinct() < 16,
                       "column 1 is taken as a count of instructions, but may be a process or an operation");
    doubtFewerRowsThan(100, evidence, reading->fit);
    return reading;
}

} // namespace cachescope
