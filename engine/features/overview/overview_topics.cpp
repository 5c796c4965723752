#include "engine/features/overview/overview_topics.h"

#include "engine/features/overview/curve_plan.h"
#include "engine/session/gathering.h"
#include "engine/session/messages/saved_limits.h"
#include "engine/session/saving/findings_json.h"

#include <nlohmann/json.hpp>

namespace cachescope {
namespace {

using Stage = Topic::Stage;

void askForDrafts(Asker& asker, const View& view, const ResolvedView& resolved)
{
    const auto excerpt = asker.need(ExcerptOf{view.selection});
    const bool areShown = asker.mode() == RunMode::Interactive || resolved.drafts != ResolvedView::Drafts::Replaced;
    if (!areShown || !excerpt || excerpt->range.length() <= shortTrace / 2)
        return;
    for (const DraftOf& draft : draftsFor(view.selection, resolved))
        asker.want(draft);
}

void askForDistances(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (resolved.unit != Unit::Bytes)
        return;
    asker.need(LruByteCurvesOf{view.selection});
    // Below the largest object's size, only a simulation tells whether the bars' hits are LRU's.
    if (view.isSettled && view.shows(lruPolicy()) && resolved.playback.kind().hasOnePassCurves)
        missesOf(asker, view.selection, lruPolicy(), resolved.capacities[0]);
}

void askForWorkingSet(Asker& asker, const View&, const ResolvedView& resolved)
{
    asker.want(WorkingSetOf{resolved.window, resolved.unit});
    // The live data comes with the floor of the whole trace.
    if (resolved.playback.kind().playsCommands)
        totalsWithFloorOf(asker, {}, resolved.playback);
}

void askForWrites(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (const auto writes = resolved.writes(view))
        asker.want(*writes);
}

void askForSweep(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (const auto sweep = resolved.sweep(view)) {
        askForFindings(asker, view, resolved);
        asker.want(*sweep);
    }
}

void askForTarget(Asker& asker, const View& view, const ResolvedView& resolved)
{
    for (const Policy& policy : resolved.policies) {
        if (const auto target = view.targetHitRate; target && resolved.refines(policy))
            capacityFor(asker, view.selection, policy, {*target, resolved.unit, resolved.metric});
    }
}

bool hasDistances(const Subject& subject)
{
    return subject.findings() && subject.findings()->curves[subject.resolved().unit].distances.floor();
}

bool hasWorkingSet(const Subject& subject)
{
    const Results& results = subject.results();
    const bool awaitsLiveData =
        subject.info().playbackKind().playsCommands && !results.isSaved() && !subject.liveData();
    return results.workingSet && results.workingSet->unit == subject.resolved().unit && !awaitsLiveData;
}

bool hasCurves(const Subject& subject)
{
    const ResolvedView& resolved = subject.resolved();
    if (!subject.results().isSaved())
        return hasDistances(subject) && resolved.totalsWithFloor();
    // A part of the policies is enough; whatSavedLacks() tells of the rest.
    return resolved.policies.empty()
           || std::ranges::any_of(resolved.policies, [&](const Policy& policy) { return hasCurve(resolved, policy); });
}

Json saveWrites(const Subject& subject)
{
    const auto question = subject.resolved().writes(subject.view());
    const auto writes = question ? subject.results().answers.to(*question) : nullptr;
    if (!writes)
        return {};
    Json json = Json::object();
    for (const auto& [policy, tally] : *writes)
        json[policy.name()] = toJson(tally);
    return json;
}

void loadWrites(const Json& json, Results& saved)
{
    View& view = saved.savedView.value();
    view.wantsWrites = true;
    const WritesOf question = ResolvedView::of(saved, view).writes(view).value();
    WritesOf::Answer writes;
    for (const Policy& policy : question.policies) {
        if (json.contains(policy.name()))
            writes[policy] = tallyFrom(json.at(policy.name()));
    }
    saved.answers.give(question, shared(std::move(writes)));
}

std::string writesLacking(const Results& saved, const View& view)
{
    return view.wantsWrites && !saved.savedView.value().wantsWrites ? "what is written into the cache" : "";
}

constexpr Topic::Step draftsStep{askForDrafts, Stage::Drafts, true};
constexpr Topic::Step findingsStep{askForFindings, Stage::Totals};
constexpr Topic::Step markedPointsStep{askForMarkedPoints, Stage::Figures};
constexpr Topic::Step targetStep{askForTarget, Stage::Background};
constexpr Topic::Step outlineStep{askForCoarseCurves, Stage::Outline};

} // namespace

const Topic histogramTopic{
    .steps = {findingsStep, {askForDistances, Stage::Figures}}, .isCompared = true, .isKnownOf = hasDistances};

const Topic workingSetTopic{
    .steps = {{askForWorkingSet, Stage::Totals}}, .isCompared = true, .isKnownOf = hasWorkingSet};

const Topic figuresTopic{
    .steps = {draftsStep, findingsStep, markedPointsStep, {askForWrites, Stage::Figures, true}, targetStep},
    .isCompared = true,
    .isGradual = true,
    .isKnownOf = hasCurves,
    .saved = {"written", saveWrites, loadWrites, writesLacking},
};

const Topic outlineTopic{
    .steps = {draftsStep, findingsStep, outlineStep}, .isCompared = true, .isGradual = true, .isKnownOf = hasCurves};

const Topic curvesTopic{
    .steps =
        {draftsStep, findingsStep, markedPointsStep, targetStep, outlineStep, {askForFineCurves, Stage::Refinement}},
    .isCompared = true,
    .isGradual = true,
    .isKnownOf = hasCurves,
};

const Topic sweepTopic{.steps = {{askForSweep, Stage::Usual, true}},
                       .isIdleUnder = [](const View& view) { return !view.sweep; }};

Topics overviewTopics()
{
    return {&workingSetTopic, &histogramTopic, &figuresTopic, &curvesTopic};
}

} // namespace cachescope
