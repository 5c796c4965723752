// Holds the model of a captured server to what that server really did.

#pragma once

#include "engine/policies/policy.h"
#include "engine/reading/trace/trace_info.h"

namespace cachescope {

/// The captured server's own eviction policy. Nothing for any other trace, or if CacheScope has none like it.
std::optional<Policy> ownPolicyOf(const TraceInfo& info);
/// The capacity at which the model stands for the server as it was. Nothing unless the two can be compared, which
/// needs the whole capture, played by its usual rules.
std::optional<Capacity> capturedCapacityOf(const TraceInfo& info, const Playback& playback);
/// The share of its reads that the server hit.
double observedHitRate(const ObservedServer& server);

struct ServerCheck
{
    /// "your server hit 61.2% with 4 GiB; the model gives 61.9%", and what a difference may come from.
    std::string text;
    bool agrees = false;
};

/// `modelled` is the hit rate of the server's own policy at the captured capacity, if there is such a capacity. For a
/// server's log that is no capture, the text says what that cannot know. For any other trace it is empty.
ServerCheck checkAgainstServer(const TraceInfo& info, std::optional<double> modelled, bool isEstimate = false);

/// The limit that leaves the server this much room for the trace's keys.
Bytes maxmemoryFor(const ObservedServer& server, Bytes room);

} // namespace cachescope
