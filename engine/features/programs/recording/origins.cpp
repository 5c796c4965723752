#include "engine/features/programs/recording/origins.h"

#include "engine/core/hashing.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

bool namesFunctions(Detail detail)
{
    return detail != Detail::Kinds && detail != Detail::Instructions;
}

} // namespace

std::size_t Origins::Hash::operator()(const Origin& origin) const
{
    return mixBits(static_cast<std::uint64_t>(origin.place) << 32U ^ static_cast<std::uint64_t>(origin.variable) << 3U
                   ^ static_cast<std::uint64_t>(origin.ops));
}

Origins::Origins(const Definitions& definitions, Detail detail, bool isGrowing)
    : m_definitions(definitions)
    , m_detail(detail)
    , m_isGrowing(isGrowing && namesFunctions(detail))
    , m_functionFiles(namesFunctions(detail) ? functionFilesOf(definitions) : FunctionFiles())
{
}

OriginId Origins::add(Origin origin)
{
    m_origins.append({&origin, 1});
    return static_cast<OriginId>(m_origins.size() - 1);
}

OriginId Origins::idOf(Origin origin)
{
    const auto [entry, isNew] = m_ids.try_emplace(origin);
    return isNew ? entry->second = add(origin) : entry->second;
}

OriginId Origins::idOfStep(std::size_t image, std::size_t step)
{
    const Definitions::Step& defined = m_definitions.images()[image].steps[step];
    if (m_detail == Detail::Instructions && defined.ops != Ops::Fetch)
        return idOfInstructionWith(m_definitions.images()[image].steps, step);
    if (!namesFunctions(m_detail))
        return idOf({{}, {}, defined.ops});
    const StepRole role = m_detail == Detail::Calls ? defined.role : StepRole::None;
    if (!m_isGrowing)
        return idOf({defined.place, {}, defined.ops, m_functionFiles[image][step], role});
    const auto [entry, isNew] = m_idsOfSteps.try_emplace(image << 32U | step);
    return isNew ? entry->second = add({defined.place, {}, defined.ops, {}, role}) : entry->second;
}

OriginId Origins::addWithStep(Origin origin, Definitions::Step step)
{
    const OriginId id = add(origin);
    m_steps.growTo(id + 1);
    m_steps[id] = step;
    return id;
}

OriginId Origins::idOfInstructionWith(std::span<const Definitions::Step> steps, std::size_t step)
{
    // A data step follows the fetch of its instruction, and no instruction has more data steps than this.
    constexpr std::size_t mostDataSteps = 64;
    std::size_t fetch = step;
    while (fetch > 0 && step - fetch < mostDataSteps && steps[fetch].ops != Ops::Fetch)
        --fetch;
    const Definitions::Step& data = steps[step];
    const auto [entry, isNew] = m_idsOfAddresses.try_emplace({steps[fetch].addressOrSlot, data.place, data.ops});
    return isNew ? entry->second = addWithStep({data.place, {}, data.ops}, data) : entry->second;
}

OriginId Origins::idWith(OriginId ofStep, VariableId variable)
{
    if (variable == VariableId())
        return ofStep;
    const auto [entry, isNew] =
        m_idsWithVariables.try_emplace(std::uint64_t{ofStep} << 32U | static_cast<std::uint32_t>(variable));
    if (isNew) {
        Origin origin = m_origins[ofStep];
        origin.variable = variable;
        entry->second = m_detail == Detail::Instructions ? addWithStep(origin, stepOf(ofStep)) : add(origin);
    }
    return entry->second;
}

void Origins::findFunctions()
{
    if (!m_isGrowing)
        return;
    m_functionFiles = functionFilesOf(m_definitions);
    for (const auto& [key, id] : m_idsOfSteps)
        m_origins[id].functionFile = m_functionFiles[key >> 32U][key & UINT32_MAX];
    for (const auto& [key, id] : m_idsWithVariables)
        m_origins[id].functionFile = m_origins[key >> 32U].functionFile;
}

OriginId Origins::idOfInstruction(std::uint64_t instruction, Ops ops)
{
    // A trace whose "instructions" never repeat must not fill the memory with names.
    constexpr std::size_t mostInstructions = 1U << 20U;
    auto found = m_instructions.find(instruction);
    if (found == m_instructions.end()) {
        if (instruction == 0 || m_instructions.size() == mostInstructions)
            return idOf({{}, {}, ops});
        Symbols& symbols = m_extended ? *m_extended : m_extended.emplace(m_definitions.symbols());
        const TextId name = symbols.add(fmt::format("{:#x}", instruction));
        found = m_instructions.emplace(instruction, Instruction{symbols.add(Place{name, 0, {}})}).first;
    }
    OriginId& id = found->second.ids.at(static_cast<std::size_t>(ops) - 1);
    if (id == noId)
        id = add({found->second.place, {}, ops});
    return id;
}

} // namespace cachescope
