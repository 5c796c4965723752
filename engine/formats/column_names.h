#pragma once

#include "engine/formats/column_layout.h"

namespace cachescope {

/// "Object ID (hex)" and "object_id" both give "objectid".
std::string simplifiedName(std::string_view name);

/// What a column of this name holds, or Ignored.
Role roleByName(std::string_view name);

/// The column whose name is the likeliest for a key.
std::optional<std::size_t> keyColumnByName(const std::vector<std::string_view>& names);

/// A number or a date, which no header has.
bool isValue(std::string_view field);

} // namespace cachescope
