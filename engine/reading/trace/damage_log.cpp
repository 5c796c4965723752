#include "engine/reading/trace/damage_log.h"

#include "engine/core/humanize.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cachescope {

void DamageLog::add(std::uint64_t line, Fault fault)
{
    constexpr std::size_t named = 5;
    Lines& lines = losesRecord(fault) ? m_skipped : m_flawed;
    if (std::exchange(lines.last, line) == line && !losesRecord(fault))
        return;
    ++lines.count;
    // A new kind of fault is always named, so that a limit is not hidden behind common damage.
    const auto isSame = [&](const auto& entry) { return entry.second == fault; };
    if (lines.first.size() < named || std::none_of(lines.first.begin(), lines.first.end(), isSame))
        lines.first.emplace_back(line, fault);
}

std::string DamageLog::describeSkipped() const
{
    return fmt::format("skipped {}: {}", counted(m_skipped.count, "unreadable " + m_entryName), listed(m_skipped));
}

std::vector<std::string> DamageLog::warnings() const
{
    std::vector<std::string> found;
    if (m_skipped.count > 0)
        found.push_back(describeSkipped());
    if (m_flawed.count > 0)
        found.push_back(
            fmt::format("kept {} in spite of a bad field: {}", counted(m_flawed.count, m_entryName), listed(m_flawed)));
    return found;
}

std::string DamageLog::listed(const Lines& lines) const
{
    std::string text;
    for (std::size_t i = 0; i < lines.first.size(); ++i) {
        const auto [line, fault] = lines.first[i];
        text += i == 0 ? fmt::format("{} {}", m_entryName, line) : fmt::format(", {}", line);
        if (i + 1 == lines.first.size() || lines.first[i + 1].second != fault)
            text += fmt::format(" ({})", describe(fault));
    }
    if (lines.count > lines.first.size())
        text += fmt::format(" and {} more", groupedDigits(lines.count - lines.first.size()));
    return text;
}

} // namespace cachescope
