#include "engine/features/policy_panel/server_answer.h"

#include "engine/core/humanize.h"
#include "engine/features/policy_panel/policy_table.h"
#include "engine/session/results/server_check.h"

#include <fmt/format.h>

namespace cachescope {

std::optional<std::pair<std::uint64_t, double>> observedPointOf(const Scene& scene)
{
    const ResolvedView& resolved = scene.resolved();
    const std::optional<ObservedServer>& server = scene.info().observedServer;
    const std::optional<Capacity> capacity = capturedCapacityOf(scene.info(), resolved.playback);
    if (!server || !capacity || scene.view().selection || resolved.unit != Unit::Bytes
        || resolved.metric != Metric::Requests)
        return std::nullopt;
    return std::pair(capacity->amount, 1 - observedHitRate(*server));
}

std::string serverAnswerOf(const Scene& scene)
{
    const TraceInfo& info = scene.info();
    if (scene.first().results().stage != Results::Stage::Ready)
        return {};
    const std::optional<Policy> named = ownPolicyOf(info);
    if (!named || !info.observedServer || !scene.view().shows(*named))
        return checkAgainstServer(info, std::nullopt).text;
    const Policy own = scene.resolved().asSimulated(*named);
    const auto point = observedPointOf(scene);
    const std::optional<Figure> figure = point ? figureOf(scene.first(), own, point->first) : std::nullopt;
    if (point && !figure)
        return {};
    const ServerCheck check =
        checkAgainstServer(info, figure ? std::optional(figure->hitRate) : std::nullopt, figure && figure->isEstimate);
    const std::optional<CapacitySearch> needs = policyRowOf(scene, own).needs;
    if (!needs || !needs->isFound() || scene.resolved().unit != Unit::Bytes)
        return check.text;
    const Bytes limit = maxmemoryFor(*info.observedServer, Bytes(needs->capacity));
    return fmt::format("{}\nFor {}%{}: maxmemory {}\nThat is {}, with {} for the server itself.", check.text,
                       significant(100 * scene.view().targetHitRate.value_or(0), 6), check.agrees ? "" : ", unverified",
                       limit.count(), shortBytes(limit), shortBytes(info.observedServer->base));
}

} // namespace cachescope
