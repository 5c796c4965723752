#include "engine/features/overview/curve_plan.h"

#include "engine/curves/refinement.h"
#include "engine/session/questions/misses.h"

namespace cachescope {
namespace {

class CurvePlan
{
public:
    CurvePlan(Asker& asker, const View& view, const ResolvedView& resolved, const Totals& totals)
        : m_asker(asker)
        , m_view(view)
        , m_resolved(resolved)
        , m_info(*resolved.info)
        , m_totals(totals)
        , m_policies(resolved.policies)
    {
        std::erase_if(m_policies, [&](const Policy& policy) { return !resolved.refines(policy); });
    }

    void askForMarkers()
    {
        if (m_resolved.unit == Unit::Bytes)
            m_asker.need(LruByteCurvesOf{m_view.selection});
        if (bar() == Scale::Bar::LowerBound)
            m_asker.want(LowerBoundOf{m_view.selection});
        if (!m_view.isSettled)
            return;
        // The table shows each policy's gap to Belady, even if Belady's own row is off.
        if (bar() == Scale::Bar::Belady && m_resolved.refines(beladyPolicy()))
            askForPoint(beladyPolicy(), m_resolved.capacities[0].amount);
        for (const Capacity capacity : m_resolved.capacities)
            askForPoints(capacity.amount);
    }

    void askForCoarseCurves()
    {
        for (const Policy& policy : m_policies)
            askForPoint(policy, m_totals.floor(m_resolved.unit, policy.timesLargest()).capacity);
        const std::vector<std::uint64_t> amounts = coarseGrid(m_totals, m_resolved.unit);
        for (const std::size_t stride : {2, 1}) {
            for (std::size_t i = 0; i < amounts.size(); i += stride)
                askForPoints(amounts[i]);
        }
    }

    void askForFineCurves()
    {
        // Belady's curve at every capacity needs all of the trace at hand, which a long stream must not be.
        const Trace& trace = *m_asker.need(ExcerptOf())->trace;
        const bool wantsOptimal = bar() == Scale::Bar::Belady && m_view.shows(beladyPolicy())
                                  && m_view.wantsEveryBeladyCapacity
                                  && (!trace.isStreamed() || trace.all().length() <= 4 * shortTrace);
        for (const CapacitySpec& spec : m_view.extraCapacities) {
            if (const Capacity capacity = spec.resolve(m_info, m_resolved.unit); capacity.unit == m_resolved.unit)
                askForPoints(capacity.amount);
        }
        if (wantsOptimal)
            std::erase(m_policies, beladyPolicy());
        if (m_asker.need(ExcerptOf{m_view.selection})->range.length() <= shortTrace) {
            for (const unsigned steps : {1U, 2U, 4U, finestStepsPerOctave}) {
                for (const std::uint64_t amount : grid(steps))
                    askForPoints(amount);
            }
        } else if (const auto lru = m_asker.need(LruCurveOf{m_view.selection})) {
            for (const Policy& policy : m_policies)
                askWhereItBends(policy, *lru);
        }
        if (wantsOptimal)
            everyCapacityOf(m_asker, m_view.selection, beladyPolicy());
    }

private:
    Scale::Bar bar() const { return Scale(m_info, m_resolved.unit).bar(); }

    std::vector<std::uint64_t> grid(unsigned stepsPerOctave) const
    {
        return capacityGrid(m_totals.lowestCapacity(m_resolved.unit), m_totals.footprintIn(m_resolved.unit),
                            stepsPerOctave);
    }

    void askWhereItBends(const Policy& policy, const StepCurve& lru)
    {
        const MissCurve::Point floor = m_totals.floor(m_resolved.unit, policy.timesLargest());
        const auto rateAt = [&](std::uint64_t amount) -> std::optional<double> {
            const Capacity capacity{amount, m_resolved.unit};
            const auto misses = amount == floor.capacity && policy.reachesFloor()
                                    ? floor.misses
                                    : missesOf(m_asker, m_view.selection, policy, capacity);
            if (!misses)
                m_asker.need(Simulated{m_view.selection, policy, capacity});
            return misses ? std::optional(shareOf(*misses, m_totals.all, m_resolved.metric)) : std::nullopt;
        };
        const double keysPerUnit = static_cast<double>(lru.totals().footprint.count)
                                   / static_cast<double>(lru.totals().footprintIn(m_resolved.unit));
        const auto lruRateAt = [&](std::uint64_t amount) {
            return shareOf(lru.at(static_cast<std::uint64_t>(static_cast<double>(amount) * keysPerUnit)), m_totals.all,
                           m_resolved.metric);
        };
        std::vector<std::uint64_t> amounts = coarseGrid(m_totals, m_resolved.unit);
        amounts.push_back(floor.capacity);
        refine(amounts, rateAt, lruRateAt);
    }

    void askForPoints(std::uint64_t amount)
    {
        for (const Policy& policy : m_policies)
            askForPoint(policy, amount);
    }

    void askForPoint(const Policy& policy, std::uint64_t amount)
    {
        if (!policy.reachesFloor() || amount < m_totals.floor(m_resolved.unit, policy.timesLargest()).capacity)
            missesOf(m_asker, m_view.selection, policy, {amount, m_resolved.unit});
    }

    Asker& m_asker;
    const View& m_view;
    const ResolvedView& m_resolved;
    const TraceInfo& m_info;
    const Totals& m_totals;
    std::vector<Policy> m_policies;
};

void follow(void (CurvePlan::*step)(), Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (const auto totals = totalsWithFloorOf(asker, view.selection, resolved.playback)) {
        CurvePlan plan(asker, view, resolved, *totals);
        (plan.*step)();
    }
}

} // namespace

void askForMarkedPoints(Asker& asker, const View& view, const ResolvedView& resolved)
{
    follow(&CurvePlan::askForMarkers, asker, view, resolved);
}

void askForCoarseCurves(Asker& asker, const View& view, const ResolvedView& resolved)
{
    follow(&CurvePlan::askForCoarseCurves, asker, view, resolved);
}

void askForFineCurves(Asker& asker, const View& view, const ResolvedView& resolved)
{
    follow(&CurvePlan::askForFineCurves, asker, view, resolved);
}

} // namespace cachescope
