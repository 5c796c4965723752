#include "engine/features/programs/recording/fetch_window.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace cachescope {

FetchWindow::FetchWindow(const Thinning& thinning)
    : m_thinning(thinning)
    , m_lines(std::size_t{thinning.sets} * thinning.ways)
    , m_isRestored(m_lines.size())
    , m_filled(thinning.sets)
{
}

std::optional<std::uint32_t> FetchWindow::slotOf(std::uint64_t line)
{
    const std::uint32_t sets = m_thinning.sets;
    const auto set = static_cast<std::uint32_t>(std::has_single_bit(sets) ? line & (sets - 1) : line % sets);
    std::uint32_t slot = set * m_thinning.ways;
    for (const std::uint32_t end = slot + m_filled[set]; slot < end; ++slot) {
        if (m_lines[slot] == line)
            return slot;
    }
    if (m_filled[set] == m_thinning.ways || m_usedSlots.size() == mostLines)
        return std::nullopt;
    ++m_filled[set];
    m_lines[slot] = line;
    return m_usedSlots.emplace_back(slot);
}

bool FetchWindow::admit(std::uint32_t run, std::span<const Reference> references)
{
    const std::uint64_t lineSize = m_thinning.line.count();
    const auto first = static_cast<std::uint32_t>(m_slotsOfRuns.size());
    for (const Reference fetch : references) {
        if (!fetch.isFetch())
            continue;
        const std::uint64_t line = fetch.address >> std::countr_zero(lineSize);
        const bool straddles =
            (fetch.address & (lineSize - 1)) + std::min<std::uint64_t>(fetch.size(), m_thinning.longest.count())
            > lineSize;
        for (std::uint64_t further = 0; further <= (straddles ? 1 : 0); ++further) {
            const std::optional<std::uint32_t> slot = slotOf(line + further);
            if (!slot)
                return false;
            m_slotsOfRuns.push_back(*slot);
        }
    }
    if (m_runs.size() == mostLines)
        return false;
    m_runs.push_back({run, first, static_cast<std::uint32_t>(m_slotsOfRuns.size()) - first});
    return true;
}

Reference* FetchWindow::restoreOrder(OriginId origin, Reference* out)
{
    Reference* const first = out;
    for (const Run& run : m_runs) {
        for (std::uint32_t at = run.firstLine + run.lines; at-- > run.firstLine;) {
            const std::uint32_t slot = m_slotsOfRuns[at];
            if (std::exchange(m_isRestored[slot], 1) == 0)
                *out++ = {m_lines[slot] * m_thinning.line.count(), 1, Ops::Fetch, origin};
        }
    }
    std::reverse(first, out);
    return out;
}

void FetchWindow::close()
{
    for (const std::uint32_t slot : m_usedSlots) {
        m_filled[slot / m_thinning.ways] = 0;
        m_isRestored[slot] = 0;
    }
    m_usedSlots.clear();
    m_runs.clear();
    m_slotsOfRuns.clear();
    ++m_number;
}

} // namespace cachescope
