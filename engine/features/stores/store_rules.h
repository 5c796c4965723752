#pragma once

#include "engine/reading/records/command_detail.h"
#include "engine/reading/trace/trace_info.h"

namespace cachescope {

/// What a key-value store does where the trace is silent.
struct StoreRules
{
    /// Duration::max() means that keys never expire.
    std::optional<Duration> ttl = {};
    /// If set, `ttl` is only for the keys that have no TTL in the trace.
    bool keepsOwnTtls = false;
    /// Whether a read that misses stores its key.
    bool fills = true;
    /// Whether a key that a trace with writes only ever reads does not exist, rather than was stored before the trace.
    bool unwrittenAreAbsent = false;

    auto operator<=>(const StoreRules&) const = default;
};

/// Plays a trace as the commands of a key-value store with these rules.
Playback storePlayback(const StoreRules& rules = {});
bool isStore(const Playback& playback);
inline bool isStore(const TraceInfo& info)
{
    return isStore(info.playback());
}
/// The default rules, if the playback is not a store's.
StoreRules storeRulesOf(const Playback& playback);
/// A store holds keys or objects, so a trace that is split into blocks cannot be one.
inline bool canBeStore(const TraceInfo& info)
{
    return !info.blockSize;
}

} // namespace cachescope
