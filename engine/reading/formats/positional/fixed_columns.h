#pragma once

// Helpers for the formats whose columns are known only by their position.

#include "engine/reading/formats/columns/column_layout.h"
#include "engine/reading/formats/detection/probes.h"

namespace cachescope {

/// Reads the sample with `layout`, and doubts whatever is implausible in any format: times that fall, a volume that
/// changes on every row, sizes and addresses that suit another unit.
std::optional<Reading> readByPosition(const Evidence& evidence, ColumnLayout layout, Reading reading, Fit::Basis basis);

/// If the file has an added header that agrees with the format on the key column, raises the reading's fit above that
/// of the generic table format, which could read the file by the header alone.
std::optional<Reading> preferredToTable(std::optional<Reading> reading);

void doubtColumnsPast(std::size_t known, const Evidence& evidence, Fit& fit);
void doubtFewerRowsThan(std::size_t enough, const Evidence& evidence, Fit& fit);

/// Columns of bare numbers could be anything, so such formats are detected only if blanks separate the columns and
/// there are several lines. Always true if the format is forced.
bool isPlainNumberTable(const Evidence& evidence);

inline Reading memoryReading()
{
    return rangeReading({}, TraceKind::Memory);
}

inline Reading storageReading(ClockKind clock)
{
    return rangeReading({}, TraceKind::Storage, clock);
}

} // namespace cachescope
