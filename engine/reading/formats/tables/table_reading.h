#pragma once

#include "engine/reading/formats/columns/column_layout.h"
#include "engine/reading/formats/detection/evidence.h"

namespace cachescope {

/// What is known about a published data set's table, beyond the names of its columns.
struct Dialect
{
    OpWords ops = commonOpWords;
    bool hasTextKeys = false;
};

/// Gives each column its role, by its name or by the user's choice. Nothing if no column is the key. With a dialect,
/// the ignored columns are known not to matter.
std::optional<Reading> readTable(const Evidence& evidence, const std::optional<Dialect>& dialect = {});

} // namespace cachescope
