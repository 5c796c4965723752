#include "engine/reading/trace/space_table.h"

#include "engine/core/errors.h"
#include "engine/core/humanize.h"
#include "engine/core/limits.h"

#include <bit>

namespace cachescope {

std::uint32_t SpaceTable::spaceNamed(std::string_view name)
{
    if (name.empty())
        return 0;
    if (m_entries.size() > limits::distinctKeys)
        throw ResourceError("more than the limit of " + groupedDigits(limits::distinctKeys) + " volumes");
    if (2 * m_entries.size() > m_slots.size()) {
        m_slots = Column<std::uint32_t>(std::bit_ceil(2 * m_entries.size() + 16));
        for (std::uint32_t space = 1; space < m_entries.size(); ++space)
            slotFor(m_entries[space].hash, nameOf(space)) = space;
    }
    const std::uint64_t hash = std::hash<std::string_view>()(name);
    std::uint32_t& slot = slotFor(hash, name);
    if (slot == 0) {
        m_text.append(name);
        const Entry entry{hash, m_text.size()};
        m_entries.append({&entry, 1});
        slot = static_cast<std::uint32_t>(m_entries.size() - 1);
    }
    return slot;
}

std::string_view SpaceTable::nameOf(std::uint32_t space) const
{
    const std::uint64_t start = space == 0 ? 0 : m_entries[space - 1].end;
    return {m_text.data() + start, m_entries[space].end - start};
}

std::uint32_t& SpaceTable::slotFor(std::uint64_t hash, std::string_view name)
{
    for (std::size_t at = hash;; ++at) {
        std::uint32_t& slot = m_slots[at & (m_slots.size() - 1)];
        if (slot == 0 || (m_entries[slot].hash == hash && nameOf(slot) == name))
            return slot;
    }
}

} // namespace cachescope
