#include "engine/trace/damage_log.h"

#include "engine/core/humanize.h"

#include <fmt/core.h>

#include <algorithm>

namespace cachescope {

void DamageLog::add(std::uint64_t line, Fault fault)
{
    constexpr std::size_t named = 5;
    ++m_count;
    // A new kind of fault is always named, so that a limit is not hidden behind common damage.
    const auto isSame = [&](const auto& entry) { return entry.second == fault; };
    if (m_first.size() < named || std::none_of(m_first.begin(), m_first.end(), isSame))
        m_first.emplace_back(line, fault);
}

std::string DamageLog::describe() const
{
    std::string text = fmt::format("skipped {}: ", counted(m_count, "unreadable " + m_entryName));
    for (std::size_t i = 0; i < m_first.size(); ++i) {
        const auto [line, fault] = m_first[i];
        text += i == 0 ? fmt::format("{} {}", m_entryName, line) : fmt::format(", {}", line);
        if (i + 1 == m_first.size() || m_first[i + 1].second != fault)
            text += fmt::format(" ({})", cachescope::describe(fault));
    }
    if (m_count > m_first.size())
        text += fmt::format(" and {} more", groupedDigits(m_count - m_first.size()));
    return text;
}

} // namespace cachescope
