#include "engine/session/live_drafts.h"

#include <thread>

namespace cachescope {
namespace {

std::vector<std::uint64_t> capacitiesToDraft(const TraceInfo& info, const ResolvedView& resolved)
{
    std::vector<std::uint64_t> keys{resolved.capacities[0].amount, resolved.capacities[1].amount};
    if (!info.server().empty()) {
        for (const std::uint64_t capacity : capacityGrid(info.counts.distinct / 1024, 2 * info.counts.distinct, 1))
            keys.push_back(capacity);
    }
    return keys;
}

} // namespace

LiveDrafts::LiveDrafts(std::function<void()> news)
    : m_scheduler(true, std::move(news))
{
}

void LiveDrafts::update(Results& results, const View& view)
{
    for (const Scheduler::Outcome& outcome : m_scheduler.takeOutcomes()) {
        m_isRunning = false;
        // What fails here fails again once the trace is read, and is reported then.
        m_round =
            outcome.error ? std::make_shared<const Round>() : std::static_pointer_cast<const Round>(outcome.result);
    }
    if (!results.whole || !m_newest)
        return;
    const ResolvedView resolved = ResolvedView::of(results, view);
    const bool isNewView = m_draftedView != view && view.isSettled;
    if (isNewView || (!m_isRunning && m_newest != m_drafted)) {
        // A round should take a tenth of one core, and still come more than once a second.
        const Clock::duration pause = std::min<Clock::duration>(10 * m_round->cost, std::chrono::milliseconds(700));
        m_started = isNewView ? Clock::now() : std::max(Clock::now(), m_started + pause);
        m_draftedView = view;
        start(results.info, resolved);
    }

    Findings& findings = *results.whole;
    const auto missesBy = [&](Drafter::Ratio ratio, std::uint64_t keys) {
        return ratio.appliedTo(findings.curves.items.distances.known(keys).value_or(Tally()), findings.totals.all);
    };
    for (const auto& [policy, ratios] : m_round->ratiosByKeys) {
        std::vector<MissCurve::Point> draft;
        for (const auto& [keys, ratio] : ratios)
            draft.push_back({keys, missesBy(ratio, keys)});
        // While a slider moves, they would be for other capacities.
        findings.curves.items.byPolicy[policy].setDraft(m_draftedView == view ? draft
                                                                              : std::vector<MissCurve::Point>());
    }
    if (m_round->unlimited)
        findings.draftedFloor = missesBy(*m_round->unlimited, INT64_MAX);
}

void LiveDrafts::start(const TraceInfo& info, const ResolvedView& resolved)
{
    std::vector<Policy> policies = resolved.policies;
    // The table's gap is measured against Belady.
    if (resolved.canUse(beladyPolicy()) && std::ranges::find(policies, beladyPolicy()) == policies.end())
        policies.push_back(beladyPolicy());
    // Commands give the sizes of their keys only once the trace is read.
    std::erase_if(policies, [&](const Policy& policy) {
        return policy == lruPolicy()
               || (info.playbackKind().playsCommands && info.isSized
                   && (policy.admission().largest || policy.kind().name == "gdsf"));
    });
    const auto work = [policies, info, capacities = capacitiesToDraft(info, resolved), playback = resolved.playback,
                       miniatures = m_newest, due = m_started](const std::stop_token& stop) {
        while (Clock::now() < due) {
            throwIfStopped(stop);
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
        const Drafter drafter(*miniatures, info, nullptr);
        Round round;
        for (const Policy& policy : policies) {
            for (const std::uint64_t keys : capacities)
                round.ratiosByKeys[policy][keys] = drafter.againstLru(policy, {keys}, stop);
        }
        if (!playback.kind().hasOnePassCurves)
            round.unlimited = drafter.againstLru(lruPolicy().under(playback), {info.counts.distinct * 2 + 1}, stop);
        round.cost = Clock::now() - due;
        return shared(std::move(round));
    };
    m_drafted = m_newest;
    m_isRunning = true;
    m_scheduler.assign({{++m_lastTask, true, work}}, 1);
}

} // namespace cachescope
