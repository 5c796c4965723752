#include "engine/curves/miss_table.h"

#include "engine/core/parallel.h"
#include "engine/curves/byte_curves.h"
#include "engine/curves/optimal_curve.h"
#include "engine/curves/simulation.h"

#include <fmt/core.h>

namespace cachescope {

void requireEveryCapacity(const Policy& policy)
{
    if (policy != lruPolicy() && policy != beladyPolicy())
        throw UsageError(
            fmt::format("every capacity at once can be had for lru and belady, not for {}", policy.name()));
}

MissTable::MissTable(Excerpt excerpt, std::uint64_t seed)
    : m_excerpt(std::move(excerpt))
    , m_seed(seed)
{
}

const std::shared_ptr<const StepCurve>& MissTable::lruCurve()
{
    if (!m_lruCurve)
        m_lruCurve = lruCurveOf(m_excerpt, {});
    return m_lruCurve;
}

Tally MissTable::allAccesses()
{
    if (!m_excerpt.sizes->isUniform())
        return totals().all;
    Tally all{m_excerpt.accesses, 0};
    addBytes(all.bytes, all.count, commonSizeOf(*m_excerpt.sizes).count());
    return all;
}

MissCurve MissTable::knownOf(const Policy& policy, Unit unit)
{
    if (policy != lruPolicy())
        return {};
    if (unit == Unit::Items)
        return asMissCurve(lruCurve());
    if (!m_lruByteCurve)
        m_lruByteCurve = lruByteCurvesOf(m_excerpt, totals(), {}).lru;
    return *m_lruByteCurve;
}

std::vector<Tally> MissTable::misses(std::span<const Question> questions)
{
    const Totals scale{.all = allAccesses(), .firstUses = {}, .footprint = {}, .sampling = m_excerpt.sampling()};
    std::vector<Tally> answers(questions.size());
    std::vector<std::size_t> ofLru;
    std::vector<std::size_t> toSimulate;
    for (std::size_t i = 0; i < questions.size(); ++i) {
        requireSupport(questions[i].policy, questions[i].capacity.unit);
        (questions[i].policy == lruPolicy() ? ofLru : toSimulate).push_back(i);
    }
    const auto simulateOne = [&](std::size_t i) {
        answers[i] = scale.scaleUp(simulate(m_excerpt, questions[i].policy.seeded(m_seed), questions[i].capacity));
    };

    // The first job answers what it can from the LRU curves, while the other threads simulate.
    std::vector<std::size_t> leftOver;
    const unsigned threads = parallelSimulations(*m_excerpt.trace);
    parallelFor(toSimulate.size() + 1, threads, [&](std::size_t job) {
        if (job > 0)
            return simulateOne(toSimulate[job - 1]);
        for (const std::size_t i : ofLru) {
            const Capacity capacity = questions[i].capacity;
            if (const auto known = knownOf(lruPolicy(), capacity.unit).known(capacity.amount))
                answers[i] = *known;
            else
                leftOver.push_back(i);
        }
    });
    parallelFor(leftOver.size(), threads, [&](std::size_t job) { simulateOne(leftOver[job]); });
    return answers;
}

std::vector<CapacitySearch> MissTable::capacitiesFor(const std::vector<Policy>& policies, HitRateGoal goal)
{
    const Totals all = totals();
    std::vector<MissCurve> curves;
    for (const Policy& policy : policies) {
        requireSupport(policy, goal.unit);
        curves.push_back(knownOf(policy, goal.unit));
    }
    std::vector<CapacitySearch> found(policies.size());
    parallelFor(policies.size(), parallelSimulations(*m_excerpt.trace), [&](std::size_t i) {
        while ((found[i] = searchCapacity(policies[i], curves[i], all, goal)).state == CapacitySearch::State::Probing) {
            const Tally misses = simulate(m_excerpt, policies[i].seeded(m_seed), {found[i].capacity, goal.unit});
            curves[i].add({found[i].capacity, all.scaleUp(misses)});
        }
    });
    return found;
}

std::shared_ptr<const StepCurve> MissTable::everyCapacity(const Policy& policy)
{
    requireEveryCapacity(policy);
    if (policy == lruPolicy())
        return lruCurve();
    const std::uint64_t largestBand = OptimalCurveBuilder::largestBandFor(m_excerpt, Bytes(12));
    return optimalCurveOf(OptimalCurveBuilder(m_excerpt, totals(), largestBand), parallelSimulations(*m_excerpt.trace));
}

MissCurve MissTable::lowerBound()
{
    return missLowerBoundOf(m_excerpt, totals(), {});
}

} // namespace cachescope
