// Block traces whose columns are known by position.

#include "engine/core/text.h"
#include "engine/reading/formats/positional/fixed_columns.h"

namespace cachescope {
namespace {

using enum Role;
using enum Fit::Basis;

bool hasDigits(const Evidence& evidence, std::size_t column, std::size_t count, std::string_view start = {})
{
    return evidence.forced || evidence.rows().column(column).mostValues([&](std::string_view value) {
        return value.size() == count && value.starts_with(start) && parseDecimal(value);
    });
}

} // namespace

std::optional<Reading> probes::arc(const Evidence& evidence)
{
    const SampleRows& rows = evidence.rows();
    if (!isPlainNumberTable(evidence) || (!evidence.forced && rows.width() != 4))
        return std::nullopt;
    const bool isThirdUnused = rows.column(2).shareBelow(1) == 1;
    const ColumnFacts requests = rows.column(3);
    if (!evidence.forced && !requests.countsUp() && !(isThirdUnused && requests.shareBelow(1) == 1))
        return std::nullopt;
    Reading reading = storageReading(ClockKind::None);
    reading.defaultBlockSize = oneSector;
    auto weighed = readByPosition(
        evidence, {.roles = {Key, Size, Number, Number}, .addressUnit = oneSector, .sizeUnit = oneSector}, reading,
        Numbers);
    if (weighed) {
        weighed->fit.support(isThirdUnused, 2);
        weighed->fit.doubt(!isThirdUnused, "it does not explain column 3");
    }
    return weighed;
}

std::optional<Reading> probes::spc(const Evidence& evidence)
{
    const SampleRows& rows = evidence.rows();
    const auto isLetterAlone = [](std::string_view value) { return value.size() == 1; };
    if (!evidence.forced && (!rows.column(3).mostValues(isLetterAlone) || !rows.column(0).isMostlyNumbers()))
        return std::nullopt;
    auto reading = preferredToTable(readByPosition(evidence,
                                                   {.roles = {Volume, Key, Size, Op, Time},
                                                    .ops = readOrWriteWords,
                                                    .allowsExtraFields = true,
                                                    .addressUnit = oneSector},
                                                   storageReading(ClockKind::Elapsed), Words));
    if (reading)
        doubtColumnsPast(5, evidence, reading->fit);
    return reading;
}

std::optional<Reading> probes::msr(const Evidence& evidence)
{
    return preferredToTable(readByPosition(evidence,
                                           {.roles = {Time, Volume, Volume, Op, Key, Size, Number},
                                            .ops = readOrWriteWords,
                                            .timeUnit = 1e-7,
                                            .timeOrigin = -secondsFrom1601To1970},
                                           storageReading(ClockKind::Calendar), Words));
}

std::optional<Reading> probes::alibaba(const Evidence& evidence)
{
    if (!hasDigits(evidence, 4, 16))
        return std::nullopt;
    return preferredToTable(
        readByPosition(evidence, {.roles = {Volume, Op, Key, Size, Time}, .ops = readOrWriteWords, .timeUnit = 1e-6},
                       storageReading(ClockKind::Calendar), Words));
}

std::optional<Reading> probes::tencent(const Evidence& evidence)
{
    // The traces date from October 2018, so their times start with "15". That marks the format as well as a keyword
    // would.
    if (!hasDigits(evidence, 0, 10, "15"))
        return std::nullopt;
    return preferredToTable(readByPosition(evidence,
                                           {.roles = {Time, Key, Size, Op, Volume},
                                            .ops = zeroReadsWords,
                                            .addressUnit = oneSector,
                                            .sizeUnit = oneSector},
                                           storageReading(ClockKind::Calendar), Words));
}

std::optional<Reading> probes::diskSim(const Evidence& evidence)
{
    const SampleRows& rows = evidence.rows();
    if (!isPlainNumberTable(evidence) || (!evidence.forced && rows.width() != 5))
        return std::nullopt;
    const ColumnFacts devices = rows.column(1);
    const ColumnFacts starts = rows.column(2);
    const ColumnFacts sizes = rows.column(3);
    // If the second column determines the third, they are an object and its size, not a device and an address.
    if (!evidence.forced
        && (devices.shareBelow(4096) < 0.95 || sizes.shareBelow(1) > 0.5
            || Dependence::of(devices.cells(), starts.cells()).mostlyStays()))
        return std::nullopt;
    const bool countsBytes = sizes.allMultiplesOf(sectorSize);
    const bool startsInBytes = countsBytes && starts.allMultiplesOf(sectorSize);
    auto reading = readByPosition(evidence,
                                  {.roles = {Time, Volume, Key, Size, Op},
                                   .ops = {.reads = "1", .writes = "0"},
                                   .addressUnit = startsInBytes ? Bytes(1) : oneSector,
                                   .sizeUnit = countsBytes ? Bytes(1) : oneSector},
                                  storageReading(ClockKind::Unitless), Numbers);
    if (!reading)
        return reading;
    reading->fit.support(true);
    reading->fit.doubt(countsBytes && !evidence.options.sizeUnit,
                       "its sizes are usually sectors, but these look like bytes",
                       {{.label = "Addresses and sizes in sectors", .addressUnit = oneSector, .sizeUnit = oneSector}});
    doubtFewerRowsThan(200, evidence, reading->fit);
    return reading;
}

std::optional<Reading> probes::k5Cloud(const Evidence& evidence)
{
    auto reading = readByPosition(evidence, {.roles = {Volume, Time, Op, Key, Size}, .ops = readOrWriteWords},
                                  storageReading(ClockKind::Elapsed), Words);
    if (!reading)
        return reading;
    // Only these two columns tell the format from "time, disk, R, offset, size".
    reading->fit.doubt(evidence.rows().column(1).distinct() < evidence.rows().column(0).distinct(),
                       "column 1 is taken as the volume, but changes more often than the time in column 2",
                       {{.label = "Column 2 is the volume",
                         .format = "table",
                         .columns = {.key = "4", .size = "5", .time = "1", .op = "3", .volume = "2"},
                         .addressUnit = Bytes(1)}});
    doubtFewerRowsThan(20, evidence, reading->fit);
    return reading;
}

std::optional<Reading> probes::fiu(const Evidence& evidence)
{
    // Time, process, program, first sector, sectors, operation, major and minor device number, checksums.
    auto reading = readByPosition(evidence,
                                  {.roles = {Time, Number, Ignored, Key, Size, Op, Volume, Volume},
                                   .ops = readOrWriteWords,
                                   .allowsExtraFields = true,
                                   .addressUnit = oneSector,
                                   .sizeUnit = oneSector,
                                   .timeUnit = 1e-9},
                                  storageReading(ClockKind::Elapsed), Words);
    if (reading) {
        const auto isChecksum = [](std::string_view value) { return value.size() >= 32; };
        reading->fit.doubt(!evidence.rows().column(8).mostValues(isChecksum), "column 9 holds no checksums");
    }
    return reading;
}

} // namespace cachescope
