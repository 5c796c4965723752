#pragma once

#include "engine/reading/formats/columns/sample_rows.h"
#include "engine/reading/formats/text/sample.h"

namespace cachescope {

/// The header and first rows of a table, before any column has a meaning.
struct TableShape
{
    std::size_t width = 0;
    /// Empty if there is no header.
    std::vector<std::string> names;
    std::optional<Sample::Line> headerLine;
    SampleRows rows;
    bool isJson = false;

    std::vector<std::string_view> nameViews() const { return {names.begin(), names.end()}; }
    std::optional<std::size_t> columnNamed(std::string_view name) const;
    /// The indices of the columns in `choice`: a name or a number from 1, or several with commas between. Throws
    /// UsageError if there is no such column.
    std::vector<std::size_t> chosenColumns(std::string_view choice, Role role) const;
};

TableShape shapeOf(const Sample& sample, const ReadOptions& options, char separator);

} // namespace cachescope
