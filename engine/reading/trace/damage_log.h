#pragma once

#include "engine/reading/records/record_batch.h"

namespace cachescope {

/// Counts the lines that were skipped and those that were kept in spite of a fault, and remembers the first few.
class DamageLog
{
public:
    /// `entryName` is "line", or "record" for a binary file.
    explicit DamageLog(std::string entryName)
        : m_entryName(std::move(entryName))
    {
    }

    void add(std::uint64_t line, Fault fault);
    std::uint64_t skipped() const { return m_skipped.count; }
    std::uint64_t flawed() const { return m_flawed.count; }
    /// "skipped 2 unreadable lines: line 31 (unknown operation), 40 (…)"
    std::string describeSkipped() const;
    std::vector<std::string> warnings() const;

private:
    struct Lines
    {
        std::uint64_t count = 0;
        std::uint64_t last = 0;
        std::vector<std::pair<std::uint64_t, Fault>> first;
    };

    std::string listed(const Lines& lines) const;

    std::string m_entryName;
    Lines m_skipped;
    Lines m_flawed;
};

} // namespace cachescope
