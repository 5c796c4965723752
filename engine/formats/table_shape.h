#pragma once

#include "engine/formats/probes.h"
#include "engine/formats/tokenizer.h"

namespace cachescope {

/// The header and first rows of a table, before any column has a meaning.
struct TableShape
{
    std::size_t width = 0;
    /// Empty if there is no header.
    std::vector<std::string> names;
    std::optional<Sample::Line> headerLine;
    std::vector<std::vector<std::string>> rows;

    std::vector<std::string_view> nameViews() const { return {names.begin(), names.end()}; }
    std::optional<std::size_t> columnNamed(std::string_view name) const;
    /// A name or a number from 1, as given to `option`. Throws UsageError if there is no such column.
    std::size_t chosenColumn(std::string_view choice, std::string_view option) const;
    /// The column's non-empty values.
    std::vector<std::string_view> values(std::size_t column) const;
};

TableShape shapeOf(const Evidence& evidence);

} // namespace cachescope
