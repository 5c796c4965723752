#include "engine/questions/misses.h"

#include "engine/curves/lru_profile.h"
#include "engine/curves/simulation.h"
#include "engine/questions/optimal.h"

namespace cachescope {
namespace {

template <typename Answer>
Work<Answer> withTotals(Asker& asker, const Scope& scope,
                        Answer (*compute)(const Excerpt&, const Totals&, const std::stop_token&))
{
    const auto lru = asker.need(LruCurveOf{scope});
    if (!lru)
        return {};
    return overExcerpt(asker, scope,
                       [totals = lru->totals(), compute](const Excerpt& excerpt, const std::stop_token& stop) {
                           return compute(excerpt, totals, stop);
                       });
}

} // namespace

Work<Tally> Simulated::prepare(Asker& asker) const
{
    return overExcerpt(asker, scope, [*this](const Excerpt& excerpt, const std::stop_token& stop) {
        return simulate(excerpt, policy, capacity, stop);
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
    requireSupport(policy, capacity.unit);
    if (policy == lruPolicy() && capacity.unit == Unit::Items) {
        const auto lru = asker.want(LruCurveOf{scope});
        return lru ? std::optional(lru->at(capacity.amount)) : std::nullopt;
    }
    if (policy == lruPolicy()) {
        const auto curves = asker.need(LruByteCurvesOf{scope});
        if (const auto known = curves ? curves->lru.known(capacity.amount) : std::nullopt; known || !curves)
            return known;
    } else if (policy == beladyPolicy() && capacity.unit == Unit::Items) {
        if (const auto optimal = asker.answers().to(OptimalCurveOf{scope}))
            return optimal->at(capacity.amount);
    }
    const auto all = accessesIn(asker, scope);
    const auto misses = asker.want(Simulated{scope, policy, capacity});
    if (!all || !misses)
        return std::nullopt;
    const Sampling sampling = asker.need(ExcerptOf{scope})->sampling();
    return Totals{.all = *all, .firstUses = {}, .footprint = {}, .sampling = sampling}.scaleUp(*misses);
}

CapacitySearch capacityFor(Asker& asker, const Scope& scope, const Policy& policy, HitRateGoal goal)
{
    const auto lru = asker.need(LruCurveOf{scope});
    if (!lru || (policy == lruPolicy() && goal.unit == Unit::Bytes && !asker.need(LruByteCurvesOf{scope})))
        return {CapacitySearch::State::Probing};
    MissCurve curve;
    curve.setLookup([&](std::uint64_t amount) { return missesOf(asker, scope, policy, {amount, goal.unit}); });
    const CapacitySearch search = searchCapacity(policy, curve, lru->totals(), goal);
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
