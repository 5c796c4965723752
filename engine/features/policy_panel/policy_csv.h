#pragma once

#include "engine/session/results/csv_table.h"

namespace cachescope {

/// The size of that many items. Nothing for keys without sizes.
std::optional<Bytes> bytesOf(Tally items, const TraceInfo& info);
/// For the columns "written" and "written_bytes".
std::array<Cell, 2> writtenCells(const std::optional<Tally>& written, const TraceInfo& info);

namespace csv {
std::string policies(const Scene& scene);
} // namespace csv

} // namespace cachescope
