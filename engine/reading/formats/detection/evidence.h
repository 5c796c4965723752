#pragma once

#include "engine/reading/formats/columns/table_shape.h"
#include "engine/reading/formats/text/sample.h"

namespace cachescope {

/// What each format's probe looks at to decide whether it can read a file. The costly parts are made once, for the
/// first probe that asks.
class Evidence
{
public:
    Evidence(const Sample& sample, const ReadOptions& options);

    const Sample& sample;
    const ReadOptions& options;
    /// The user named the format, or a table's columns, so a probe should give its best reading however badly it fits.
    const bool forced;
    const char separator;

    /// The separator for formats with fixed columns. It is a space, for any run of blanks, if `separator` is a tab or
    /// seems to occur only in text after the columns.
    char wordSeparator() const { return m_wordSeparator; }
    /// The first lines below any title or header, split at wordSeparator(), without inline comments.
    const SampleRows& rows() const;
    const TableShape& table() const;

    /// Tries `reading` on the sample, and starts its fit from `basis` and the share that it read. Nothing if it fails
    /// on half of the sample or more, unless the format is forced.
    std::optional<Reading> weighed(Reading reading, Fit::Basis basis) const;

private:
    char m_wordSeparator;
    mutable std::optional<SampleRows> m_rows;
    mutable std::optional<TableShape> m_table;
};

} // namespace cachescope
