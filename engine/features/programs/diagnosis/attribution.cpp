#include "engine/features/programs/diagnosis/attribution.h"

#include <bit>

namespace cachescope {

Attribution::Attribution(const Replay& replay, Bytes line)
    : m_replay(replay)
    , m_line(line)
{
}

void Attribution::attribute(std::span<const Reference> references, Reference* attributed, std::uint8_t* keepsStep)
{
    const Origins& origins = m_replay.origins();
    while (m_origins.size() < origins.size()) {
        const auto origin = static_cast<OriginId>(m_origins.size());
        const Definitions::Step step = origins.stepOf(origin);
        m_origins.push_back({step.ownPlace, step.role, origins.symbols()[origins[origin].place].line > 0});
    }
    m_stacks.switchTo(m_replay.turns().running());
    Caller caller = m_stacks.innermost();
    for (Reference reference : references) {
        KnownOrigin& known = m_origins[reference.origin];
        const PlaceId calling = known.hasLine ? caller.anyPlace : caller.ownPlace;
        if (const PlaceId place = known.ownPlace != PlaceId() ? known.ownPlace : calling; place != known.caller)
            [[unlikely]] {
            known.accessor = accessorFor(reference.origin, place);
            known.caller = place;
        }
        if (known.role != StepRole::None) [[unlikely]]
            caller = follow(reference.origin, reference.address);

        Accessor& accessor = m_accessors[known.accessor];
        const auto step =
            static_cast<AddressStep>(reference.address - std::exchange(accessor.lastAddress, reference.address));
        *keepsStep++ = std::exchange(accessor.lastStep, step) == step ? 1 : 0;
        accessor.steps.vote(step);
        if (step != accessor.steps.leader())
            noteJump(accessor, reference.address);
        // A look-up for every reference would cost more than all the rest.
        if (std::has_single_bit(++accessor.references)) [[unlikely]] {
            accessor.size = reference.size();
            if (const auto block = m_replay.variables().blockAt(reference.address, m_sites[accessor.site].variable)) {
                accessor.block = block;
                if (block->isArray())
                    accessor.offsetInArray = Bytes(reference.address - block->start);
            }
        }
        reference.origin = known.accessor;
        *attributed++ = reference;
    }
}

Attribution::Caller Attribution::follow(OriginId origin, std::uint64_t slot)
{
    const KnownOrigin& known = m_origins[origin];
    m_stacks.leave(slot);
    Caller caller = m_stacks.innermost();
    if (known.role == StepRole::Return)
        return caller;
    if (known.ownPlace != PlaceId())
        caller = {known.ownPlace, known.ownPlace};
    else if (caller.ownPlace == PlaceId() && !known.hasLine)
        caller.anyPlace = m_replay.origins()[origin].place;
    m_stacks.call(slot, caller);
    return caller;
}

void Attribution::noteJump(Accessor& accessor, std::uint64_t address) const
{
    const auto moved = static_cast<AddressStep>(address - std::exchange(accessor.sweepStart, address));
    ++accessor.sweeps;
    accessor.repeats += lengthOf(moved) < m_line.count() ? 1 : 0;
}

AccessorId Attribution::accessorFor(OriginId origin, PlaceId ownPlace)
{
    const bool isCalled = ownPlace != m_origins[origin].ownPlace;
    // Every library instruction could meet every calling line, so their pairs must not grow without bound.
    constexpr std::size_t mostAccessors = 2'000'000;
    const std::uint64_t key = std::uint64_t{origin} << 32U | static_cast<std::uint32_t>(ownPlace);
    if (isCalled && m_accessors.size() >= mostAccessors && !m_accessorIds.contains(key)) {
        m_hasLostCallers = true;
        return accessorFor(origin, {});
    }
    const auto [entry, isNew] = m_accessorIds.try_emplace(key, static_cast<AccessorId>(m_accessors.size()));
    if (isNew) {
        const Origin& from = m_replay.origins()[origin];
        const Site site{ownPlace == PlaceId() ? from.place : ownPlace, from.variable};
        const auto [known, isNewSite] = m_siteIds.try_emplace(site, static_cast<SiteId>(m_sites.size()));
        if (isNewSite)
            m_sites.push_back(site);
        m_accessors.push_back({known->second, from.ops, isCalled, from.place});
    }
    return entry->second;
}

void Attribution::startCounting()
{
    for (Accessor& accessor : m_accessors)
        accessor = {accessor.site, accessor.ops, accessor.isCalled, accessor.place};
}

} // namespace cachescope
