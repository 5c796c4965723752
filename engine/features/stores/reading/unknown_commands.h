#pragma once

#include "engine/core/humanize.h"
#include "engine/core/text.h"

#include <map>

namespace cachescope {

/// Counts the commands whose effect on keys is not known, and names the first few.
class UnknownCommands
{
public:
    void add(std::string_view name)
    {
        constexpr std::size_t mostNamed = 8;
        constexpr std::size_t longestName = 24;
        const std::string shown = printable(name.substr(0, longestName));
        ++m_counts[m_counts.size() < mostNamed || m_counts.contains(shown) ? shown : "others"];
    }

    /// One note, or none.
    std::vector<std::string> notes() const
    {
        std::vector<std::string> parts;
        parts.reserve(m_counts.size());
        for (const auto& [name, count] : m_counts)
            parts.push_back(name + " (" + groupedDigits(count) + ')');
        if (parts.empty())
            return {};
        return {"these commands are not understood, and are left out: " + joined(parts, ", ")};
    }

private:
    std::map<std::string, std::uint64_t> m_counts;
};

} // namespace cachescope
