#include "engine/analysis/planner.h"

#include "engine/analysis/profile.h"
#include "engine/curves/byte_curves.h"
#include "engine/curves/capacity_search.h"

#include <fmt/core.h>

#include <set>

namespace cachescope {
namespace {

using Stop = const std::stop_token&;

std::string keyOf(const std::optional<Selection>& selection)
{
    return selection ? fmt::format("{}-{} {}", selection->records.first, selection->records.last, selection->startsWarm)
                     : "whole";
}

std::string keyOf(Capacity capacity)
{
    return fmt::format("{}{}", capacity.amount, capacity.unit == Unit::Bytes ? "B" : "");
}

/// Longer traces get fewer points, so that their curves still finish in about a minute.
unsigned finestStepsPerOctave(std::uint64_t accesses)
{
    if (accesses <= 1'000'000)
        return 8;
    if (accesses <= 10'000'000)
        return 4;
    return accesses <= 100'000'000 ? 2 : 1;
}

/// Plans the work on the whole trace that the time axis shows.
class TimePlanner
{
public:
    TimePlanner(SessionState& state, const Focus& focus, Plan& plan)
        : m_state(state)
        , m_focus(focus)
        , m_plan(plan)
    {
    }

    void planWorkingSet()
    {
        const auto& current = m_state.results.workingSet;
        if (current && current->window == m_focus.window && current->unit == m_focus.unit)
            return;
        m_plan.want(
            "working set " + keyOf(Capacity{m_focus.window.count(), m_focus.unit}),
            [trace = m_state.whole.excerpt->trace, window = m_focus.window, unit = m_focus.unit](Stop stop) {
                WorkingSetRecorder recorder = replayWorkingSet(*trace, trace->info().options, window, unit, stop);
                recorder.closeThrough(trace->info().counts.records);
                return std::make_shared<const WorkingSetSeries>(recorder.series());
            },
            [&results = m_state.results](auto series) { results.workingSet = std::move(series); });
    }

    void planHeatMap()
    {
        if (!m_state.view.wantsHeatMap || m_state.results.heatMap)
            return;
        m_plan.want(
            "heat map",
            [whole = m_state.whole.excerpt](Stop stop) {
                return std::make_shared<const HeatMap>(heatMapOf(*whole, stop));
            },
            [&results = m_state.results](auto map) { results.heatMap = std::move(map); });
    }

    void planHitTimelines()
    {
        if (!m_state.view.wantsHitTimelines || !m_state.view.isSettled)
            return;
        const Capacity capacity = m_focus.capacities[0];
        for (const Policy& policy : m_focus.policies) {
            const auto known = m_state.results.hitTimelines.find(policy);
            if (!policy.supports(capacity.unit)
                || (known != m_state.results.hitTimelines.end() && known->second->capacity == capacity))
                continue;
            m_plan.want(
                fmt::format("timeline {} {} {}", policy.name(), policy.seed(), keyOf(capacity)),
                [whole = m_state.whole.excerpt, policy, capacity](Stop stop) {
                    return std::make_shared<const HitTimeline>(hitTimelineOf(*whole, policy, capacity, stop));
                },
                [&results = m_state.results, policy](auto timeline) {
                    results.hitTimelines[policy] = std::move(timeline);
                });
        }
    }

private:
    SessionState& m_state;
    const Focus& m_focus;
    Plan& m_plan;
};

/// Plans the work on the selection, or on the whole trace if there is none.
class ScopePlanner
{
public:
    ScopePlanner(SessionState& state, SessionState::Scope& scope, Findings& findings, const Focus& focus, Plan& plan)
        : m_state(state)
        , m_scope(scope)
        , m_findings(findings)
        , m_focus(focus)
        , m_plan(plan)
        , m_key(keyOf(state.view.selection))
    {
        m_policies = focus.policies;
    }

    void planByteCurves()
    {
        if (m_focus.unit != Unit::Bytes)
            return;
        if (!m_findings.curves.bytes.distances.hasLookup()) {
            m_plan.want(
                m_key + " byte distances",
                [excerpt = m_scope.excerpt, totals = m_findings.totals](Stop stop) {
                    return lruByteCurvesOf(*excerpt, totals, stop);
                },
                [&curves = m_findings.curves.bytes](LruByteCurves found) {
                    curves.distances = std::move(found.distances);
                    curves.byPolicy[lruPolicy()] = std::move(found.lru);
                });
        }
        if (!m_findings.lowerBound.hasLookup()) {
            m_plan.want(
                m_key + " lower bound",
                [excerpt = m_scope.excerpt, totals = m_findings.totals](Stop stop) {
                    return missLowerBoundOf(*excerpt, totals, stop);
                },
                [&findings = m_findings](MissCurve bound) { findings.lowerBound = std::move(bound); });
        }
    }

    void planMarkers()
    {
        if (!m_state.view.isSettled)
            return;
        // The table shows each policy's gap to Belady, even if Belady's own row is off.
        if (m_focus.unit == Unit::Items && !m_state.view.shows(beladyPolicy()))
            wantPoint(beladyPolicy(), m_focus.capacities[0].amount);
        for (const Capacity capacity : m_focus.capacities)
            wantPoints(std::array{capacity.amount});
    }

    void planHotSpots()
    {
        const Capacity capacity = m_focus.capacities[0];
        Results& results = m_state.results;
        if (!m_state.view.wantsHotSpots || !m_state.view.isSettled)
            return;
        if (!results.hotSpots || results.hotSpots->capacity != capacity) {
            return m_plan.want(
                m_key + " hot spots " + keyOf(capacity),
                [excerpt = m_scope.excerpt, capacity](Stop stop) {
                    const KeyCounts counts(*excerpt, capacity, stop);
                    return std::make_shared<const HotSpots>(
                        HotSpots{capacity, counts.topOfBoth(hotKeysListed), counts.allMisses()});
                },
                [&results](auto spots) {
                    results.hotSpots = std::move(spots);
                    results.companions.reset();
                });
        }
        const auto key = m_state.view.companionsOf;
        if (!key || *key >= m_scope.excerpt->trace->keyCount()
            || (results.companions && results.companions->key == *key))
            return;
        m_plan.want(
            fmt::format("{} companions {} {}", m_key, *key, keyOf(capacity)),
            [excerpt = m_scope.excerpt, id = *key, spots = results.hotSpots](Stop stop) {
                return std::make_shared<const Companions>(companionsOf(*excerpt, id, spots->keys, stop));
            },
            [&results](auto companions) { results.companions = std::move(companions); });
    }

    void planAdvice()
    {
        const auto target = m_state.view.targetHitRate;
        if (!target)
            return;
        for (const Policy& policy : m_policies) {
            const CapacitySearch search =
                searchCapacity(policy, curveOf(policy), m_findings.totals, {*target, m_focus.unit, m_focus.metric});
            if (search.state == CapacitySearch::State::Probing)
                wantPoint(policy, search.capacity);
        }
    }

    void planCoarseCurves()
    {
        const std::vector<std::uint64_t> octaves = grid(1);
        for (const std::size_t stride : {4, 2, 1}) {
            for (std::size_t i = 0; i < octaves.size(); i += stride)
                wantPoints(std::array{octaves[i]});
        }
    }

    void planFineCurves()
    {
        planOptimalCurve();
        for (const CapacitySpec& spec : m_state.view.extraCapacities) {
            if (const Capacity capacity = spec.resolve(m_state.results.info, m_focus.unit);
                capacity.unit == m_focus.unit)
                wantPoints(std::array{capacity.amount});
        }
        if (m_scope.optimal)
            std::erase(m_policies, beladyPolicy());
        for (unsigned steps = 2; steps <= finestStepsPerOctave(m_scope.excerpt->range.length()); steps *= 2)
            wantPoints(grid(steps));
    }

private:
    std::vector<std::uint64_t> grid(unsigned stepsPerOctave) const
    {
        const Totals& totals = m_findings.totals;
        return capacityGrid(totals.lowestCapacity(m_focus.unit), totals.footprintIn(m_focus.unit), stepsPerOctave);
    }

    MissCurve& curveOf(const Policy& policy)
    {
        MissCurve& curve = m_findings.curves[m_focus.unit].byPolicy[policy];
        if (!curve.floor())
            curve.setFloor(m_findings.totals.floor(m_focus.unit, policy.kind().timesLargest));
        return curve;
    }

    void wantPoints(std::span<const std::uint64_t> amounts)
    {
        for (const std::uint64_t amount : amounts) {
            for (const Policy& policy : m_policies)
                wantPoint(policy, amount);
        }
    }

    void wantPoint(const Policy& policy, std::uint64_t amount)
    {
        MissCurve& curve = curveOf(policy);
        const bool awaitsOnePass = policy == lruPolicy() && !curve.hasLookup();
        if (awaitsOnePass || curve.known(amount) || !m_wanted.emplace(policy, amount).second)
            return;
        const Capacity capacity{amount, m_focus.unit};
        m_plan.want(
            fmt::format("{} {} {} {}", m_key, policy.name(), policy.seed(), keyOf(capacity)),
            [excerpt = m_scope.excerpt, policy, capacity](Stop stop) {
                return simulate(*excerpt, policy, capacity, stop);
            },
            [&curve, &totals = m_findings.totals, amount](Tally misses) {
                curve.add({amount, totals.scaleUp(misses)});
            });
    }

    void planOptimalCurve()
    {
        const View& view = m_state.view;
        if (m_focus.unit != Unit::Items || !view.shows(beladyPolicy()) || !view.wantsEveryBeladyCapacity
            || curveOf(beladyPolicy()).hasLookup())
            return;
        if (!m_scope.optimal)
            m_scope.optimal.emplace(*m_scope.excerpt, m_findings.totals,
                                    OptimalCurveBuilder::largestBandFor(*m_scope.excerpt, Bytes(2)));
        OptimalCurveBuilder& builder = *m_scope.optimal;
        const auto store = [&builder, &curve = curveOf(beladyPolicy())](OptimalCurveBuilder::Step step) {
            if (step.point)
                curve.add(*step.point);
            builder.apply(std::move(step));
            if (builder.pending().empty())
                curve = asMissCurve(builder.takeCurve());
        };
        for (auto band = builder.pending().rbegin(); band != builder.pending().rend(); ++band)
            m_plan.want(fmt::format("{} band {}", m_key, band->id), builder.job(*band), store);
    }

    SessionState& m_state;
    SessionState::Scope& m_scope;
    Findings& m_findings;
    const Focus& m_focus;
    Plan& m_plan;
    std::string m_key;
    std::vector<Policy> m_policies;
    std::set<std::pair<Policy, std::uint64_t>> m_wanted;
};

void planProfile(SessionState& state, SessionState::Scope& scope, std::optional<Findings>& findings, Plan& plan)
{
    const std::optional<Selection> selection = state.view.selection;
    plan.want(
        keyOf(selection) + " profile",
        [whole = state.whole.excerpt, selection](Stop stop) {
            const auto excerpt =
                selection ? std::make_shared<const Excerpt>(Excerpt::of(whole->trace, *selection, stop)) : whole;
            return std::pair(excerpt, profileOf(*excerpt, stop));
        },
        [&scope, &findings](auto profiled) { std::tie(scope.excerpt, findings) = std::move(profiled); });
}

} // namespace

void planWork(SessionState& state, Plan& plan)
{
    Results& results = state.results;
    if (!state.whole.excerpt || results.failure)
        return;
    if (results.selection != state.view.selection) {
        results.selection = state.view.selection;
        results.selected.reset();
        results.hotSpots.reset();
        results.companions.reset();
        state.selected = {};
    }
    const Focus focus = Focus::of(results, state.view);
    SessionState::Scope& scope = results.selection ? state.selected : state.whole;
    std::optional<Findings>& findings = results.selection ? results.selected : results.whole;
    TimePlanner overTime(state, focus, plan);
    plan.limitTo(parallelSimulations(*state.whole.excerpt->trace));

    plan.setUrgent(true);
    overTime.planWorkingSet();
    if (!findings || !findings->hasBytes)
        return planProfile(state, scope, findings, plan);
    ScopePlanner inScope(state, scope, *findings, focus, plan);
    inScope.planByteCurves();
    inScope.planMarkers();
    inScope.planHotSpots();
    overTime.planHeatMap();
    overTime.planHitTimelines();

    plan.setUrgent(false);
    inScope.planAdvice();
    inScope.planCoarseCurves();
    inScope.planFineCurves();
}

} // namespace cachescope
