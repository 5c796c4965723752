#include "engine/features/stores/reading/collections.h"

#include "engine/core/resources.h"

namespace cachescope {

const Collections::Collection* Collections::follow(const KeyCommand& command, const CommandDetail& op)
{
    const bool adds = op.size == CommandDetail::Size::Adds;
    if (!adds && (m_byKey.empty() || command.effect() == Effect::None))
        return nullptr;
    auto found = m_byKey.find(command.id);
    const bool replaces = command.effect() == Effect::Write || command.effect() == Effect::Delete;
    if (found != m_byKey.end() && (replaces || found->second.deadline <= command.time())) {
        m_members -= found->second.members.size();
        m_byKey.erase(std::exchange(found, m_byKey.end()));
    }
    if (found == m_byKey.end() && (!adds || op.members.empty()))
        return nullptr;
    Collection& collection =
        (found != m_byKey.end() ? found : m_byKey.try_emplace(command.id, Collection{op.shape}).first)->second;
    if (command.effect() == Effect::Expire || command.effect() == Effect::Persist)
        collection.deadline = command.ttl ? command.time() + command.ttl.length() : Duration::max();
    for (const CollectionMember& member : op.members) {
        remove(collection, member.identity);
        if (adds)
            add(collection, member);
    }
    const std::uint64_t count = collection.totals.count;
    if (op.count > 0)
        shrink(collection, adds ? op.count : count - std::min<std::uint64_t>(count, op.count));
    return adds ? &collection : nullptr;
}

void Collections::add(Collection& collection, const CollectionMember& member)
{
    // At some 64 bytes each, they may take a quarter of the memory.
    constexpr std::uint64_t limitForEachMember = 256;
    if (m_members >= resources::memoryLimit().count() / limitForEachMember) {
        m_hasOverflowed = true;
        return;
    }
    ++m_members;
    collection.members[member.identity] = member;
    collection.totals.add(member, collection.shape);
}

void Collections::remove(Collection& collection, std::uint64_t identity)
{
    if (const auto member = collection.members.extract(identity)) {
        --m_members;
        collection.totals.remove(member.mapped(), collection.shape);
    }
}

void Collections::shrink(Collection& collection, std::uint64_t count)
{
    while (collection.totals.count > count)
        remove(collection, collection.members.begin()->first);
}

} // namespace cachescope
