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
        m_origins.append({&origin, 1});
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
        found = m_instructions.emplace(instruction, Instruction{symbols.add(Place{name, 0, {}})}).first;
    }
    OriginId& id = found->second.ids.at(static_cast<std::size_t>(ops) - 1);
    if (id == noId) {
        id = static_cast<OriginId>(m_origins.size());
        m_origins.append(std::array{Origin{found->second.place, {}, ops}});
    }
    return id;
}

} // namespace cachescope
