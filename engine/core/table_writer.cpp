#include "engine/core/table_writer.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"

#include <fmt/format.h>

namespace cachescope {

TableWriter::TableWriter(std::vector<std::string> columns, TableStyle style, Output output)
    : m_columns(std::move(columns))
    , m_style(style)
    , m_output(std::move(output))
    , m_pending(style == TableStyle::Csv ? joined(m_columns, ",") : "[")
{
}

void TableWriter::addRow(std::span<const Cell> cells)
{
    const bool json = m_style == TableStyle::Json;
    m_pending += json ? (m_hasRows ? ",\n{" : "\n{") : "\n";
    m_hasRows = true;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        if (i > 0)
            m_pending += ',';
        if (json)
            m_pending.append("\"").append(m_columns.at(i)).append("\":");
        addCell(cells[i]);
    }
    if (json)
        m_pending += '}';
    if (m_pending.size() >= 1U << 16U) {
        m_output(m_pending);
        m_pending.clear();
    }
}

void TableWriter::finish()
{
    m_pending += m_style == TableStyle::Json ? "\n]\n" : "\n";
    m_output(m_pending);
    m_pending.clear();
}

void TableWriter::addCell(const Cell& cell)
{
    if (const auto* count = std::get_if<std::uint64_t>(&cell)) {
        const fmt::format_int digits(*count);
        m_pending.append(digits.data(), digits.size());
    } else if (const auto* rate = std::get_if<double>(&cell)) {
        m_pending += significant(*rate, 10);
    } else if (const auto* flag = std::get_if<bool>(&cell)) {
        m_pending += *flag ? "true" : "false";
    } else if (const auto* text = std::get_if<std::string>(&cell)) {
        addText(*text);
    } else if (m_style == TableStyle::Json) {
        m_pending += "null";
    }
}

void TableWriter::addText(std::string_view raw)
{
    const bool json = m_style == TableStyle::Json;
    std::string text = printable(raw);
    if (const std::string_view visible = trimmed(text); !json && visible.find_first_of("=+-@") == 0)
        text.insert(0, 1, '\'');
    if (!json && text.find_first_of(",;\"") == std::string::npos) {
        m_pending += text;
        return;
    }
    m_pending += '"';
    for (const char c : text) {
        if (c == '"' || (json && c == '\\'))
            m_pending += json ? '\\' : '"';
        m_pending += c;
    }
    m_pending += '"';
}

} // namespace cachescope
