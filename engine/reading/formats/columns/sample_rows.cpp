#include "engine/reading/formats/columns/sample_rows.h"

namespace cachescope {

void SampleRows::add(std::span<const std::string_view> fields)
{
    for (const std::string_view field : fields)
        m_fieldEnds.push_back((m_text += field).size());
    m_rowEnds.push_back(m_fieldEnds.size() - 1);
    m_rowsByWidth.resize(std::max(m_rowsByWidth.size(), fields.size() + 1));
    m_width = ++m_rowsByWidth[fields.size()] > m_rowsByWidth[m_width] ? fields.size() : m_width;
}

std::string_view SampleRows::cell(std::size_t row, std::size_t column) const
{
    if (column >= widthOf(row))
        return {};
    const std::size_t field = startOf(row) + column;
    return std::string_view(m_text).substr(m_fieldEnds[field], m_fieldEnds[field + 1] - m_fieldEnds[field]);
}

ColumnFacts SampleRows::column(std::size_t column, ColumnFacts::Base base) const
{
    std::vector<std::string_view> cells(size());
    for (std::size_t row = 0; row < size(); ++row)
        cells[row] = cell(row, column);
    return ColumnFacts(std::move(cells), base);
}

} // namespace cachescope
