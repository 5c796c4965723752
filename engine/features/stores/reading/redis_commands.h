#pragma once

#include "engine/reading/records/read_options.h"

#include <span>
#include <vector>

namespace cachescope {

/// What a Redis command does to one of its keys.
struct KeyUse
{
    /// Empty for a flush.
    std::string_view key;
    Ops ops = Ops::None;
    CommandDetail op = {.size = CommandDetail::Size::Unknown};
    /// Of the key and the values written.
    std::uint64_t bytes = 0;
};

/// A command as MONITOR prints it: its name in lower case, and its arguments with their escapes.
struct RedisCommand
{
    std::string_view name;
    std::span<const std::string_view> arguments;
    /// In seconds since 1970, against which an absolute expiry is set.
    double time = 0;

    /// Each key as a read, a write or both, with no regard to what becomes of it. Deletes have none.
    void listAccesses(std::vector<KeyUse>& uses) const;
    /// By Redis's command reference. A command that the server refuses for its TTL does nothing.
    void listStoreUses(std::vector<KeyUse>& uses) const;
    bool deletes() const;
};

} // namespace cachescope
