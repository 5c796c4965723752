#include "engine/session/results/server_check.h"

#include "engine/core/humanize.h"
#include "engine/policies/registry.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

constexpr double largestAgreement = 0.02;

std::string whyModelMayDiffer(const TraceInfo& info, const ObservedServer& server, double modelled)
{
    const std::uint64_t reads = server.hits + server.misses;
    const std::uint64_t ours = info.counts.countedAccesses();
    if (std::max(reads, ours) - std::min(reads, ours) > reads / 20)
        return fmt::format(
            "The server counted {}, where the capture has {}: some commands count otherwise there, or were not seen.",
            counted(reads, "read"), groupedDigits(ours));
    if (server.refusedWrites > 0)
        return "The server refused writes, which a capture cannot see.";
    const std::uint64_t held = server.used.count() - std::min(server.used, server.base).count();
    if (server.warmup != Records() && modelled < observedHitRate(server) && info.counts.footprint.count() < 2 * held)
        return fmt::format("The capture touches {} of keys and the server holds {}, so many first reads hit only "
                           "there: capture for longer.",
                           shortBytes(info.counts.footprint), shortBytes(Bytes(held)));
    return modelled < observedHitRate(server)
               ? "Keys may be smaller than their largest size most of the time, or the server's settings may have "
                 "changed."
               : "The server may have less room than is known, or clients may not store all that they miss.";
}

} // namespace

std::optional<Policy> ownPolicyOf(const TraceInfo& info)
{
    if (!info.observedServer || !info.playbackKind().playsCommands)
        return std::nullopt;
    try {
        // The name comes from a file.
        const Policy policy = policyNamed(info.observedServer->policy);
        return policy.kind().family == PolicyFamily::Server ? std::optional(policy) : std::nullopt;
    } catch (const UsageError&) {
        return std::nullopt;
    }
}

std::optional<Capacity> capturedCapacityOf(const TraceInfo& info, const Playback& playback)
{
    if (!info.observedServer || !ownPolicyOf(info) || !info.isSized || info.counts.footprint == Bytes())
        return std::nullopt;
    const ObservedServer& server = *info.observedServer;
    const ReadOptions& options = info.options;
    const bool isWhole = options.warmup == server.warmup && options.skip == Records() && !options.limit
                         && options.ops == Ops::All && !info.isPartial;
    if (!isWhole || server.hits + server.misses == 0 || playback.canonical() != playback.usual())
        return std::nullopt;
    return Capacity{server.room().value_or(info.counts.footprint).count(), Unit::Bytes};
}

double observedHitRate(const ObservedServer& server)
{
    return static_cast<double>(server.hits)
           / static_cast<double>(std::max<std::uint64_t>(server.hits + server.misses, 1));
}

ServerCheck checkAgainstServer(const TraceInfo& info, std::optional<double> modelled, bool isEstimate)
{
    if (info.server().empty() || !info.playbackKind().playsCommands)
        return {};
    if (!info.observedServer)
        return {"a MONITOR log does not tell the server's policy, its own memory, the real sizes or which keys exist, "
                "so nothing here is checked against the server; a capture has all of those."};
    const ObservedServer& server = *info.observedServer;
    if (!modelled)
        return {"the model is not checked against your server: that needs the server's policy and counters, and the "
                "whole capture in bytes by its usual rules."};
    const double observed = observedHitRate(server);
    std::string text = fmt::format("Your server hit {} with {}; the model gives {}{}.", percent(observed),
                                   server.limit == Bytes() ? "no limit" : shortBytes(server.limit),
                                   isEstimate ? "≈" : "", percent(*modelled));
    const bool agrees = std::abs(*modelled - observed) <= largestAgreement;
    if (!agrees)
        text += fmt::format(" They differ by {:.1f} points, so do not rely on the sizes here. {}",
                            100 * std::abs(*modelled - observed), whyModelMayDiffer(info, server, *modelled));
    return {text, agrees};
}

Bytes maxmemoryFor(const ObservedServer& server, Bytes room)
{
    return Bytes(room.count() + server.base.count());
}

} // namespace cachescope
