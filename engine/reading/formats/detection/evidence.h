#pragma once

#include "engine/reading/formats/columns/table_shape.h"
#include "engine/reading/formats/text/sample.h"

namespace cachescope {

/// What the probes decide from. The costly parts are made once, for the first probe that asks.
class Evidence
{
public:
    Evidence(const Sample& sample, const ReadOptions& options);

    const Sample& sample;
    const ReadOptions& options;
    /// The user named the format, or a table's columns: the probe gives its best reading, fit or not.
    const bool forced;
    const char separator;

    /// For formats of fixed columns: a tab is just a blank, and so is a separator that occurs only in comments.
    char wordSeparator() const { return m_wordSeparator; }
    /// The first lines below any title or header, split at wordSeparator(), without inline comments.
    const SampleRows& rows() const;
    const TableShape& table() const;

    /// `reading` with its fit begun, if it is forced or reads most of the sample.
    std::optional<Reading> weighed(Reading reading, Fit::Basis basis) const;

private:
    char m_wordSeparator;
    mutable std::optional<SampleRows> m_rows;
    mutable std::optional<TableShape> m_table;
};

} // namespace cachescope
