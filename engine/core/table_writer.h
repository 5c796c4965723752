#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace cachescope {

/// An empty cell, a count, a rate, a flag or text.
using Cell = std::variant<std::monostate, std::uint64_t, double, bool, std::string>;

enum class TableStyle : std::uint8_t { Csv, Json };

/// Streams rows as CSV with a header, or as a JSON array of objects. Text never becomes a spreadsheet formula.
class TableWriter
{
public:
    using Output = std::function<void(std::string_view)>;

    TableWriter(std::vector<std::string> columns, TableStyle style, Output output);

    void addRow(std::span<const Cell> cells);
    void addRow(std::initializer_list<Cell> cells) { addRow(std::span(cells.begin(), cells.size())); }
    void finish();

private:
    void addCell(const Cell& cell);
    void addText(std::string_view raw);

    std::vector<std::string> m_columns;
    TableStyle m_style;
    Output m_output;
    std::string m_pending;
    bool m_hasRows = false;
};

} // namespace cachescope
