#include "engine/features/programs/recording/origins.h"

#include "engine/core/hashing.h"

#include <fmt/format.h>

namespace cachescope {

std::size_t Origins::Hash::operator()(const Origin& origin) const
{
    return mixBits(static_cast<std::uint64_t>(origin.place) << 32U ^ static_cast<std::uint64_t>(origin.variable) << 3U
                   ^ static_cast<std::uint64_t>(origin.ops));
}

OriginId Origins::idOf(Origin origin)
{
    origin.place = m_detail == Detail::Kinds ? PlaceId() : origin.place;
    const auto [entry, isNew] = m_ids.try_emplace(origin, static_cast<OriginId>(m_origins.size()));
    if (isNew)
        m_origins.push_back(origin);
    return entry->second;
}

OriginId Origins::idOfInstruction(std::uint64_t instruction, Ops ops)
{
    // A trace whose "instructions" never repeat must not fill the memory with names.
    constexpr std::size_t mostInstructions = 1U << 20U;
    auto found = m_instructions.find(instruction);
    if (found == m_instructions.end()) {
        if (instruction == 0 || m_instructions.size() == mostInstructions)
            return idOf({{}, {}, ops});
        Symbols& symbols = m_extended ? *m_extended : m_extended.emplace(m_recorded);
        const TextId name = symbols.add(fmt::format("{:#x}", instruction));
        found = m_instructions.emplace(instruction, symbols.add(Place{name, 0, {}})).first;
    }
    return idOf({found->second, {}, ops});
}

} // namespace cachescope
