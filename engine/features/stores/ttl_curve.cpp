#include "engine/features/stores/ttl_curve.h"

namespace cachescope {

std::vector<Duration> ttlStopsFor(const TraceInfo& info)
{
    using namespace std::chrono_literals;
    constexpr auto round = std::to_array<Duration>({1ms, 2ms, 5ms, 10ms, 20ms, 50ms, 100ms, 200ms, 500ms, 1s, 2s, 5s,
                                                    10s, 20s, 30s, 1min, 2min, 5min, 10min, 20min, 30min, 1h, 2h, 4h,
                                                    8h,  12h, 24h, 48h,  168h, 336h, 720h,  2160h, 8760h});
    const Duration duration = info.counts.commands.duration;
    std::vector<Duration> stops;
    for (const Duration ttl : round) {
        if (duration > 0s && (ttl * 4000 >= duration || ttl >= 24h) && (stops.empty() || stops.back() <= duration))
            stops.push_back(ttl);
    }
    return stops;
}

Work<TtlCurve> TtlCurveOf::prepare(Asker& asker) const
{
    const std::vector<Duration> stops = ttlStopsFor(asker.need(ExcerptOf())->trace->info());
    TtlCurve curve;
    for (const Duration ttl : stops) {
        const Playback tried = storePlayback({ttl, rules.keepsOwnTtls, rules.fills});
        if (!cache) {
            if (const auto withFloor = totalsWithFloorOf(asker, scope, tried))
                curve[ttl] = withFloor->firstUses;
        } else if (const auto misses = missesOf(asker, scope, cache->first.under(tried), cache->second)) {
            curve[ttl] = *misses;
        }
    }
    if (curve.size() < stops.size())
        return {};
    return [answer = shared(std::move(curve))](const std::stop_token&) { return answer; };
}

TtlCurveOf ttlCurveQuestion(const ResolvedView& resolved, const Scope& scope, const std::optional<Policy>& policy)
{
    TtlCurveOf question{scope, storeRulesOf(resolved.playback)};
    question.rules.ttl.reset();
    if (policy)
        question.cache = {policy->under({}), resolved.capacities[0]};
    return question;
}

} // namespace cachescope
