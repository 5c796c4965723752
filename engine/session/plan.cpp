#include "engine/session/plan.h"

#include "engine/session/sketch.h"

#include <algorithm>

namespace cachescope {
namespace {

/// Gives what the step threw, or else the failure of a question that it asked.
std::exception_ptr failureOfAsking(Topic::Ask ask, Asker& asker, const View& view, const ResolvedView& resolved)
{
    try {
        ask(asker, view, resolved);
    } catch (const std::exception&) {
        asker.takeFailure();
        return std::current_exception();
    }
    return asker.takeFailure();
}

} // namespace

std::map<const Topic*, Failure> askForView(Asker& asker, const View& view, const ResolvedView& resolved)
{
    std::vector<std::pair<Topic::Step, const Topic*>> steps;
    for (const Topic* topic : view.topics) {
        for (const Topic::Step& step : topic->steps) {
            if ((view.isSettled || !step.waitsForSlider) && (!topic->isIdleUnder || !topic->isIdleUnder(view)))
                steps.emplace_back(step, topic);
        }
    }
    std::ranges::stable_sort(steps, {}, [](const auto& entry) { return entry.first.stage; });

    std::map<const Topic*, Failure> failedTopics;
    // Topics share steps, and each is asked once.
    std::map<Topic::Ask, std::exception_ptr> asked;
    bool hasForemost = true;
    for (const auto& [step, topic] : steps) {
        const bool isForemost = step.stage == Topic::Stage::Foremost;
        asker.setUrgent(isForemost || (hasForemost && step.stage < Topic::Stage::Background));
        if (topic->needsAccesses)
            askForSketch(asker, resolved);
        if (topic->needsAccesses && !asker.need(ExcerptOf())) {
            if (const std::exception_ptr failure = asker.takeFailure())
                failedTopics.try_emplace(topic, Failure::from(failure));
            continue;
        }
        if (!asked.contains(step.ask))
            asked[step.ask] = failureOfAsking(step.ask, asker, view, resolved);
        if (const std::exception_ptr& failure = asked[step.ask])
            failedTopics.try_emplace(topic, Failure::from(failure));
        else if (isForemost)
            hasForemost = asker.gotAllAnswers();
    }
    return failedTopics;
}

} // namespace cachescope
