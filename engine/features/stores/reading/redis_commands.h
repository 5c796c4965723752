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
    /// The size of the key plus that of the values written.
    std::uint64_t bytes = 0;
};

/// A command as MONITOR prints it: its name in lower case, and its arguments with their escapes.
struct RedisCommand
{
    std::string_view name;
    std::span<const std::string_view> arguments;
    /// When the command ran, in seconds since 1970. It turns an absolute expiry into a TTL.
    double time = 0;

    /// For a trace that is read as plain accesses: lists each key as a read, a write or both. DEL, UNLINK and the
    /// flushes list nothing.
    void listAccesses(std::vector<KeyUse>& uses) const;
    /// For a trace that is read as commands: lists each key with the effect that Redis's command reference describes.
    /// Lists nothing if the server would refuse the command, as for a bad TTL.
    void listStoreUses(std::vector<KeyUse>& uses) const;
    bool deletes() const;
};

} // namespace cachescope
