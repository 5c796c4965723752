#pragma once

#include "engine/formats/record_batch.h"

namespace cachescope {

/// Counts skipped lines and remembers the first few.
class DamageLog
{
public:
    /// `entryName` is "line", or "record" for a binary file.
    explicit DamageLog(std::string entryName)
        : m_entryName(std::move(entryName))
    {
    }

    void add(std::uint64_t line, Fault fault);
    std::uint64_t count() const { return m_count; }
    /// "skipped 2 lines: line 31 (unreadable size), line 40 (…)"
    std::string describe() const;

private:
    std::string m_entryName;
    std::uint64_t m_count = 0;
    std::vector<std::pair<std::uint64_t, Fault>> m_first;
};

} // namespace cachescope
