#pragma once

// Which columns of a table, beside the key, say what was accessed.

#include "engine/reading/formats/tables/table_columns.h"

namespace cachescope {

/// Gives Role::Volume to the files, devices, shards, virtual hosts and processes that keep this kind of key apart.
void assignVolumes(TableColumns& columns);

/// Doubts each ignored column that may be part of the identity too, and offers the reading in which it is.
void doubtIgnoredColumns(const TableColumns& columns, bool isWholeFile, Fit& fit);

/// "cdn.example.org" or "localhost:8080", but no IP address.
bool looksLikeHostName(std::string_view value);
bool looksLikeIpAddress(std::string_view value);

} // namespace cachescope
