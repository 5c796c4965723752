#pragma once

// JSON lines as a table: each object is a row, and each name, such as "request.uri", a column.

#include "engine/reading/formats/columns/column_layout.h"
#include "engine/reading/formats/columns/table_shape.h"

namespace cachescope {

/// Nothing unless most lines are JSON objects. An array stands in the rows as its first value.
std::optional<TableShape> jsonShapeOf(const Sample& sample);

/// An array in the key column gives a record for each of its values.
ChunkParser jsonParser(const ColumnLayout& layout, const std::vector<std::string>& names);

} // namespace cachescope
