#pragma once

#include "engine/core/units.h"

#include <string>

namespace cachescope {

/// What a server said of itself while its trace was captured.
struct ObservedServer
{
    /// "7.0.15"
    std::string version;
    /// The server's eviction policy as it names it, and as CacheScope does. The second is empty if there is none like
    /// it.
    std::string ownPolicy;
    std::string policy;
    /// 0 for no limit.
    Bytes limit;
    /// What the server takes beside the trace's keys: its own memory and its clients', and other keys that it cannot
    /// evict.
    Bytes base;
    /// What the capture's own connections and commands took beside that.
    Bytes takenByCapture;
    /// All that it took at the end.
    Bytes used;
    /// The records at the start that only fill the simulated cache, since the server's was not empty then.
    Records warmup;
    /// Of the time after those records.
    std::uint64_t hits = 0;
    std::uint64_t misses = 0;
    /// Of the whole time.
    std::uint64_t refusedWrites = 0;
    /// Whether most of the keys that were read, never written and then looked for did not exist.
    bool lacksMostUnwritten = false;

    /// The room that it had for the trace's keys. Nothing if it had no limit.
    std::optional<Bytes> room() const
    {
        const std::uint64_t taken = base.count() + takenByCapture.count();
        return limit == Bytes() ? std::nullopt
                                : std::optional(Bytes(limit.count() > taken ? limit.count() - taken : 1));
    }

    bool operator==(const ObservedServer&) const = default;
};

} // namespace cachescope
