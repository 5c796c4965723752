#pragma once

#include "engine/features/stores/reading/redis_memory.h"
#include "engine/reading/trace/command_log.h"

#include <unordered_map>

namespace cachescope {

/// Follows which distinct members each hash, set, sorted set and list of a trace has.
class Collections
{
public:
    struct Collection
    {
        CommandDetail::Shape shape = CommandDetail::Shape::List;
        redis::MemberTotals totals = {};
        Duration deadline = Duration::max();
        std::unordered_map<std::uint64_t, CollectionMember> members = {};
    };

    /// Takes every command. Gives the key's collection if the command has added to that, or else null.
    const Collection* follow(const KeyCommand& command, const CommandDetail& op);
    /// Whether there were so many members that some were left out.
    bool hasOverflowed() const { return m_hasOverflowed; }

private:
    void add(Collection& collection, const CollectionMember& member);
    void remove(Collection& collection, std::uint64_t identity);
    /// Which ones go is not known, so any do.
    void shrink(Collection& collection, std::uint64_t count);

    std::unordered_map<KeyId, Collection> m_byKey;
    std::uint64_t m_members = 0;
    bool m_hasOverflowed = false;
};

} // namespace cachescope
