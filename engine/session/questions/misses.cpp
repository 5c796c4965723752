#include "engine/session/questions/misses.h"

#include "engine/curves/lru_profile.h"
#include "engine/curves/simulation.h"
#include "engine/session/questions/optimal.h"

namespace cachescope {
namespace {

template <typename Compute,
          typename Answer = std::invoke_result_t<Compute, const Excerpt&, const Totals&, const std::stop_token&>>
Work<Answer> withTotals(Asker& asker, const Scope& scope, Compute compute)
{
    const auto lru = asker.need(LruCurveOf{scope});
    if (!lru)
        return {};
    return overExcerpt(asker, scope,
                       [totals = lru->totals(), compute](const Excerpt& excerpt, const std::stop_token& stop) {
                           return compute(excerpt, totals, stop);
                       });
}

const TraceInfo& infoIn(Asker& asker)
{
    return asker.need(ExcerptOf())->trace->info();
}

Tally scaledUp(Tally misses, Tally all, Sampling sampling)
{
    return Totals{.all = all, .firstUses = {}, .footprint = {}, .sampling = sampling}.scaleUp(misses);
}

} // namespace

Work<SimulatedMisses> Simulated::prepare(Asker& asker) const
{
    return overExcerpt(asker, scope, [*this](const Excerpt& excerpt, const std::stop_token& stop) {
        Simulation simulation(excerpt, policy, capacity, stop);
        const Tally misses = simulation.tallyTo(excerpt.range.end).misses;
        return SimulatedMisses{misses, simulation.causes(), simulation.written()};
    });
}

Work<UnlimitedMemory> UnlimitedMemoryOf::prepare(Asker& asker) const
{
    return withTotals(
        asker, scope, [*this](const Excerpt& excerpt, const Totals& accesses, const std::stop_token& stop) {
            return playback.rules<SimulationRules>()->playWithUnlimitedMemory(excerpt, accesses, !scope, stop);
        });
}

Work<LruByteCurves> LruByteCurvesOf::prepare(Asker& asker) const
{
    return withTotals(asker, scope, lruByteCurvesOf);
}

Work<MissCurve> LowerBoundOf::prepare(Asker& asker) const
{
    return withTotals(asker, scope, missLowerBoundOf);
}

std::optional<Tally> accessesIn(Asker& asker, const Scope& scope)
{
    const auto excerpt = asker.need(ExcerptOf{scope});
    if (excerpt && excerpt->sizes->isUniform()) {
        Tally all{excerpt->accesses, 0};
        addBytes(all.bytes, all.count, commonSizeOf(*excerpt->sizes).count());
        return all;
    }
    const auto lru = asker.want(LruCurveOf{scope});
    return lru ? std::optional(lru->totals().all) : std::nullopt;
}

std::optional<Tally> missesOf(Asker& asker, const Scope& scope, const Policy& policy, Capacity capacity)
{
    const TraceInfo& info = infoIn(asker);
    Circumstances::of(info, capacity.unit).require(policy);

    const bool isPlainLru = policy == lruPolicy() && info.playbackKind().hasOnePassCurves;
    if (isPlainLru && capacity.unit == Unit::Items) {
        const auto lru = asker.want(LruCurveOf{scope});
        return lru ? std::optional(lru->at(capacity.amount)) : std::nullopt;
    }
    if (isPlainLru) {
        const auto curves = asker.need(LruByteCurvesOf{scope});
        if (const auto known = curves ? curves->lru.known(capacity.amount) : std::nullopt; known || !curves)
            return known;
    } else if (policy == beladyPolicy() && capacity.unit == Unit::Items) {
        if (const auto optimal = asker.answers().to(OptimalCurveOf{scope}))
            return optimal->at(capacity.amount);
    }
    const auto all = accessesIn(asker, scope);
    const auto misses = asker.want(Simulated{scope, policy, capacity});
    return all && misses ? std::optional(scaledUp(misses->all, *all, info.sampling())) : std::nullopt;
}

std::optional<MissCauses> causesOf(Asker& asker, const Scope& scope, const Policy& policy, Capacity capacity)
{
    const auto all = accessesIn(asker, scope);
    const auto misses = asker.want(Simulated{scope, policy, capacity});
    if (!all || !misses)
        return std::nullopt;
    MissCauses causes = misses->causes;
    for (Tally& tally : causes)
        tally = scaledUp(tally, *all, infoIn(asker).sampling());
    return causes;
}

std::optional<Totals> totalsWithFloorOf(Asker& asker, const Scope& scope, const Playback& playback)
{
    if (!playback.kind().hasOnePassCurves) {
        const auto unlimited = asker.need(UnlimitedMemoryOf{scope, playback.canonical()});
        return unlimited ? std::optional(unlimited->totals) : std::nullopt;
    }
    const auto lru = asker.need(LruCurveOf{scope});
    return lru ? std::optional(lru->totals()) : std::nullopt;
}

CapacitySearch capacityFor(Asker& asker, const Scope& scope, const Policy& asked, HitRateGoal goal)
{
    const Policy policy = asked.playback().isPlain() ? asked.under(infoIn(asker).playback()) : asked;
    const auto withFloor = totalsWithFloorOf(asker, scope, policy.playback());
    if (!withFloor || (policy == lruPolicy() && goal.unit == Unit::Bytes && !asker.need(LruByteCurvesOf{scope})))
        return {CapacitySearch::State::Probing};
    MissCurve curve;
    curve.setLookup([&](std::uint64_t amount) { return missesOf(asker, scope, policy, {amount, goal.unit}); });
    const CapacitySearch search = searchCapacity(policy, curve, *withFloor, goal);
    if (search.state == CapacitySearch::State::Probing)
        asker.need(Simulated{scope, policy, {search.capacity, goal.unit}});
    return search;
}

std::shared_ptr<const StepCurve> everyCapacityOf(Asker& asker, const Scope& scope, const Policy& policy)
{
    requireEveryCapacity(policy);
    return policy == lruPolicy() ? asker.need(LruCurveOf{scope}) : asker.need(OptimalCurveOf{scope});
}

void requireEveryCapacity(const Policy& policy)
{
    if (policy != lruPolicy() && policy != beladyPolicy())
        throw UsageError("every capacity at once can be had for lru and belady, not for " + policy.name());
}

} // namespace cachescope
