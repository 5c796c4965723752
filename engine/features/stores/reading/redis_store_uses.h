#pragma once

#include "engine/features/stores/reading/redis_commands.h"

namespace cachescope {

struct StoreUses
{
    std::vector<KeyUse> uses;
    /// What the first use's `members` point into.
    std::vector<CollectionMember> members;
};

/// For a trace that is read as commands: lists each key with the effect that Redis's command reference describes. Lists
/// nothing if the server would refuse the command, as for a bad TTL. Returns false if the command is not understood.
bool listStoreUses(const RedisCommand& command, StoreUses& listed);

/// Lists the uses of a command that has keys in several roles, or says where its keys are by a number or a word.
/// Returns false for any other command.
bool listSeveralKeys(const RedisCommand& command, std::vector<KeyUse>& uses);
/// Completes the one use of a command that adds members to a collection or removes some. Returns false for any other.
bool describeMembers(const RedisCommand& command, StoreUses& listed);

} // namespace cachescope
