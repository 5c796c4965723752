#pragma once

#include "engine/reading/input/trace_source.h"
#include "engine/reading/records/column_use.h"
#include "engine/reading/trace/trace_info.h"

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

    /// The first rows below any header, split into columns, as printable text. Hex bytes for a binary file.
    std::vector<std::vector<std::string>> rows;
    /// The columns of the rows. They have no roles unless `usesColumns` is set, and a binary file has none.
    ColumnUse columns;
    bool usesColumns = false;
    /// The readings to offer after a guess or a refusal. After a guess, the first is the one that is previewed.
    std::vector<Choice> choices;
    /// Why the reading is a guess, or empty.
    std::string guess;

    /// Why the file cannot be read so; if empty, the rest is filled in.
    std::string problem;
    TraceInfo info;
    std::vector<Access> accesses;

    /// `options`, changed to read the file as a table in which one column has another role and the rest keep theirs.
    ReadOptions withRole(ReadOptions options, std::size_t column, Role role);
};

ImportPreview previewImport(const TraceSource& source, const ReadOptions& options, const std::stop_token& stop);

/// A choice for each trace in an archive. Empty for any other file, and for one that cannot be read.
std::vector<Choice> memberChoicesOf(const TraceSource& source, const std::stop_token& stop);

} // namespace cachescope
