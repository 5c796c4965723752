#pragma once

#include "engine/reading/formats/columns/column_facts.h"

#include <span>
#include <string>

namespace cachescope {

/// Rows of a sample, split into fields.
class SampleRows
{
public:
    void add(std::span<const std::string_view> fields);

    std::size_t size() const { return m_rowEnds.size(); }
    std::size_t widthOf(std::size_t row) const { return m_rowEnds[row] - startOf(row); }
    /// The commonest width.
    std::size_t width() const { return m_width; }
    /// Empty where the row is too short.
    std::string_view cell(std::size_t row, std::size_t column) const;
    /// The result points into this object, which must outlive it.
    ColumnFacts column(std::size_t column, ColumnFacts::Base base = ColumnFacts::Base::AsSpelled) const;

private:
    std::size_t startOf(std::size_t row) const { return row == 0 ? 0 : m_rowEnds[row - 1]; }

    std::string m_text;
    std::vector<std::size_t> m_fieldEnds{0};
    std::vector<std::size_t> m_rowEnds;
    std::vector<std::size_t> m_rowsByWidth{0};
    std::size_t m_width = 0;
};

} // namespace cachescope
