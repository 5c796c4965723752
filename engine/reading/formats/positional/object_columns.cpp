// Traces of sized objects whose columns are known by position.

#include "engine/core/text.h"
#include "engine/reading/formats/positional/fixed_columns.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

using enum Role;
using enum Fit::Basis;

/// The LRB simulator's format allows further columns, which describe the object. Doubts the reading if one of them
/// often changes for the same id.
void weighFeatures(const SampleRows& rows, const ColumnFacts& ids, Fit& fit)
{
    for (std::size_t column = 3; column < rows.width(); ++column) {
        const ColumnFacts feature = rows.column(column);
        const Dependence onId = Dependence::of(ids.cells(), feature.cells());
        if (onId.mostlyStays() && onId.changes * 10 <= onId.repeats)
            continue;
        return fit.doubt(true, fmt::format("it does not explain column {}", column + 1));
    }
}

} // namespace

std::optional<Reading> probes::twitter(const Evidence& evidence)
{
    return preferredToTable(readByPosition(
        evidence,
        {.roles = {Time, Key, KeySize, Size, Ignored, Op, Role::Ttl},
         .ops = {.reads = "get gets", .writes = "set add replace cas append prepend incr decr", .deletes = "delete"},
         .keyStyle = KeyStyle::Text,
         .keyMayHoldSeparators = true,
         .mayHoldCommands = true,
         .requiresTtl = true},
        keyReading({}, true, ClockKind::Elapsed), Words));
}

std::optional<Reading> probes::webCacheSim(const Evidence& evidence)
{
    const SampleRows& rows = evidence.rows();
    if (!isPlainNumberTable(evidence) || (!evidence.forced && rows.width() < 3))
        return std::nullopt;
    const ColumnFacts times = rows.column(0);
    const ColumnFacts ids = rows.column(1);
    const ColumnFacts sizes = rows.column(2);
    std::size_t even = 0;
    for (std::size_t row = 0, width = rows.width(); row < rows.size(); ++row)
        even += rows.widthOf(row) == width ? 1 : 0;
    if (!evidence.forced
        && (even * 2 <= rows.size() || !times.isMostlyNumbers() || times.shareOfFalls() > 0.05
            || sizes.shareBelow(1) > 0.5))
        return std::nullopt;
    auto reading = readByPosition(evidence, {.roles = {Time, Key, Size}, .allowsExtraFields = true},
                                  keyReading({}, true, ClockKind::Unitless), Numbers);
    if (!reading)
        return reading;
    Fit& fit = reading->fit;
    const Dependence sizeOnId = Dependence::of(ids.cells(), sizes.cells());
    fit.support(sizeOnId.mostlyStays() && sizes.distinct() > 2);
    fit.doubt(sizeOnId.mostlyChanges(), "column 3 is taken as the size of the object in column 2, but keeps changing");
    fit.doubt(sizes.shareBelow(2) == 1 && sizes.shareBelow(1) > 0,
              "column 3 is taken as a size, but holds only 0 and 1");
    fit.doubt(ids.showsHex() || (ids.distinct() >= 6 && ids.allMultiplesOf(4)),
              "column 2 is taken as an id, but looks like an address",
              {{.label = "Columns 2 and 3 are a range of bytes",
                .format = "table",
                .columns = {.key = "2", .size = "3", .time = "1"},
                .addressUnit = Bytes(1)}});
    const bool mayBeDin = times.shareBelow(3) == 1 && sizes.holdsAccessSizes() && sizes.shareBelow(2) < 1;
    fit.support(mayBeDin, -1);
    fit.doubt(mayBeDin, "columns 1 and 3 look like the operation and size of a memory access");
    weighFeatures(rows, ids, fit);
    return reading;
}

std::optional<Reading> probes::ibm(const Evidence& evidence)
{
    // A byte range may follow; the size is that of the whole object.
    return readByPosition(evidence,
                          {.roles = {Time, Op, Key, Size},
                           .ops = {.reads = "rest.get.object",
                                   .writes = "rest.put.object",
                                   .nonAccesses = "rest.head.object rest.copy.object",
                                   .deletes = "rest.delete.object"},
                           .keyStyle = KeyStyle::Text,
                           .optionalFields = 1,
                           .allowsExtraFields = true,
                           .mayHoldCommands = true,
                           .timeUnit = 1e-3},
                          keyReading({}, true, ClockKind::Elapsed), Signature);
}

/// RocksDB's readable block cache trace: microseconds, block, its type and size, column family and its name, and more.
std::optional<Reading> probes::rocksDb(const Evidence& evidence)
{
    const SampleRows& rows = evidence.rows();
    if (!evidence.forced && (evidence.separator != ',' || rows.width() < 14 || rows.column(5).isMostlyNumbers()))
        return std::nullopt;
    auto reading = readByPosition(evidence,
                                  {.roles = {Time, Key, Number, Size, Number, Ignored, Number, Number, Number, Number},
                                   .allowsExtraFields = true,
                                   .timeUnit = 1e-6},
                                  keyReading({}, true, ClockKind::Calendar), Numbers);
    if (reading) {
        const bool hasItsTypes = rows.column(2).shareBelow(16) == 1 && rows.column(9).shareBelow(2) == 1;
        reading->fit.doubt(rows.width() != 21 || !hasItsTypes, "the columns are not quite RocksDB's 21");
    }
    return reading;
}

/// Time, photo, format, size class, bytes, hit, terminal, latency. Each format and size class is an object of its own.
std::optional<Reading> probes::tencentPhoto(const Evidence& evidence)
{
    const auto isChecksum = [](std::string_view value) { return value.size() == 40; };
    if (!evidence.forced && !evidence.rows().column(1).mostValues(isChecksum))
        return std::nullopt;
    return readByPosition(evidence,
                          {.roles = {Time, Key, Key, Key, Size, Number, Ignored, Ignored},
                           .keyStyle = KeyStyle::Text,
                           .optionalFields = 2,
                           .timeIsDigitsOfDate = true},
                          keyReading({}, true, ClockKind::Calendar), Words);
}

} // namespace cachescope
