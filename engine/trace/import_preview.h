#pragma once

#include "engine/input/trace_source.h"
#include "engine/trace/trace_info.h"

namespace cachescope {

/// How the start of a file would be read with given options.
struct ImportPreview
{
    struct Access
    {
        std::uint64_t record = 0;
        std::string key;
        std::optional<Bytes> size;
    };

    /// The first rows, split at the separator, as printable text. Hex bytes for a binary file.
    std::vector<std::vector<std::string>> rows;
    char separator = ' ';
    std::vector<std::string> columnNames;
    std::optional<ColumnUse> roles;

    /// Why the file cannot be read so; if empty, the rest is filled in.
    std::string problem;
    TraceInfo info;
    std::vector<Access> accesses;
};

ImportPreview previewImport(const TraceSource& source, const ReadOptions& options, const std::stop_token& stop);

} // namespace cachescope
