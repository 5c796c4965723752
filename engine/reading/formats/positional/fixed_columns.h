#pragma once

// What the formats share whose columns are known only by their position.

#include "engine/reading/formats/columns/column_layout.h"
#include "engine/reading/formats/detection/probes.h"

namespace cachescope {

/// Reads the sample with `layout`, and doubts whatever is implausible in any format: times that fall, a volume that
/// changes on every row, sizes and addresses that suit another unit.
std::optional<Reading> readByPosition(const Evidence& evidence, ColumnLayout layout, Reading reading, Fit::Basis basis);

/// A header that someone added, and that names the right column as the key, counts for more than the header alone.
std::optional<Reading> preferredToTable(std::optional<Reading> reading);

void doubtColumnsPast(std::size_t known, const Evidence& evidence, Fit& fit);
void doubtFewerRowsThan(std::size_t enough, const Evidence& evidence, Fit& fit);

/// Columns of bare numbers could be anything, so they count only in their native spelling and on several lines.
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
