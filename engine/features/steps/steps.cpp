#include "engine/features/steps/steps.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/curves/lru_profile.h"
#include "engine/curves/simulation.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

std::vector<Distance> countedDistances(const Excerpt& excerpt, const std::stop_token& stop)
{
    LruProfiler profiler;
    std::vector<Distance> distances;
    excerpt.trace->replay(excerpt.range, excerpt.countFrom, stop, [&](const AccessBatch& batch) {
        std::ranges::copy(profiler.add(batch).subspan(batch.countFrom), std::back_inserter(distances));
    });
    return distances;
}

Steps stepsOf(const Excerpt& excerpt, const Policy& policy, Capacity capacity, const std::stop_token& stop)
{
    const Trace& trace = *excerpt.trace;
    if (!whyNoSteps(trace.info(), excerpt.accesses).empty())
        return {};
    Simulation simulation(excerpt, policy, capacity, stop, Simulation::Counting::WritesToo);
    simulation.tallyTo(excerpt.countFrom);
    std::vector<std::optional<KeyId>> frames;
    for (KeyId id = 0; id < trace.keyCount() && frames.size() <= Steps::mostFrames; ++id) {
        if (simulation.holds(id))
            frames.emplace_back(id);
    }
    Steps table;
    std::uint64_t misses = 0;
    for (const Distance distance : countedDistances(excerpt, stop)) {
        const std::uint64_t position = excerpt.countFrom + table.steps.size();
        KeyId id = 0;
        Steps::Step& step = table.steps.emplace_back();
        simulation.runTo(position + 1, [&](std::span<const KeyId> ids, std::span<const std::uint8_t> missed) {
            id = ids.front();
            step.isHit = missed.front() == 0;
        });
        step.key = trace.names()[id];
        step.missesSoFar = misses += step.isHit ? 0 : 1;
        step.distance = distance == firstUse ? std::nullopt : std::optional(distance);
        for (std::optional<KeyId>& frame : frames) {
            if (frame && !simulation.holds(*frame)) {
                step.victims.push_back(trace.names()[*frame]);
                frame.reset();
            }
        }
        if (const auto free = std::ranges::find(frames, std::optional<KeyId>()); !step.isHit && simulation.holds(id))
            (free == frames.end() ? frames.emplace_back() : *free) = id;
        if (frames.size() > Steps::mostFrames)
            return {};
        for (const std::optional<KeyId>& frame : frames)
            step.frames.push_back(frame ? std::optional(trace.names()[*frame]) : std::nullopt);
    }
    for (Steps::Step& step : table.steps)
        step.frames.resize(frames.size());
    return table;
}

void askForSteps(Asker& asker, const View& view, const ResolvedView& resolved)
{
    for (const Policy& policy : resolved.policies)
        asker.want(StepsOf{view.selection, policy, resolved.capacities[0]});
}

} // namespace

const Topic stepsTopic{
    .steps = {{askForFindings, Topic::Stage::Totals}, {askForSteps}},
    .whyInapplicable = [](const Scene& scene) { return whyNoSteps(scene); },
};

std::string Steps::sentenceFor(std::size_t step) const
{
    const Step& own = steps.at(step);
    std::string outcome = own.isHit ? "hits" : "misses, and there is room for it";
    if (!own.victims.empty())
        outcome = "misses, and evicts " + joined(own.victims, ", ");
    if (std::ranges::find(own.frames, own.key) == own.frames.end())
        outcome = "misses, and is kept out";
    return fmt::format("Step {} of {}: key {} {}. {}. {} so far.", step + 1, steps.size(), own.key, outcome,
                       own.distance ? counted(*own.distance, "other key") + " came since its last use"
                                    : "This is its first use",
                       counted(own.missesSoFar, "miss", "misses"));
}

std::vector<std::string> Steps::columns() const
{
    std::vector<std::string> names{"step", "key", "outcome", "victim", "distance", "misses"};
    for (std::size_t frame = 1; !steps.empty() && frame <= steps.front().frames.size(); ++frame)
        names.push_back(fmt::format("frame_{}", frame));
    return names;
}

void Steps::addRows(TableWriter& writer) const
{
    std::uint64_t number = 0;
    for (const Step& step : steps) {
        std::vector<Cell> row{++number,
                              step.key,
                              step.isHit ? "hit" : "miss",
                              step.victims.empty() ? Cell() : Cell(joined(step.victims, " ")),
                              step.distance ? Cell(*step.distance) : Cell("inf"),
                              step.missesSoFar};
        for (const std::optional<std::string>& frame : step.frames)
            row.push_back(frame ? Cell(*frame) : Cell());
        writer.addRow(row);
    }
}

Work<Steps> StepsOf::prepare(Asker& asker) const
{
    return overExcerpt(asker, scope, [*this](const Excerpt& excerpt, const std::stop_token& stop) {
        return stepsOf(excerpt, policy, capacity, stop);
    });
}

std::string whyNoSteps(const TraceInfo& info, std::uint64_t accesses)
{
    if (!info.playback().isPlain())
        return fmt::format("steps are for a plain cache, not for {}", info.playbackKind().description);
    if (info.sampling().isActive())
        return "steps need every access, not a sample";
    if (accesses > Steps::mostAccesses)
        return fmt::format("steps are for at most {} accesses, and there are {}", groupedDigits(Steps::mostAccesses),
                           groupedDigits(accesses));
    return {};
}

std::string whyNoSteps(const Scene& scene)
{
    const Scope& selection = scene.view().selection;
    if (scene.first().results().isSaved() || scene.first().results().stage != Results::Stage::Ready)
        return "steps need the trace itself, once it is read";
    if (scene.info().counts.census != Census::Exact)
        return whyNoSteps(scene.info(), selection ? selection->records.length() : scene.info().counts.countedRecords());
    if (const Findings* findings = scene.resolved().findings)
        return whyNoSteps(scene.info(), findings->totals.all.count);
    return whyNoSteps(scene.info(), selection ? selection->records.length() : scene.info().counts.countedAccesses());
}

std::string tooManyFrames()
{
    return fmt::format("this cache holds more than {} keys, which is too many to draw; lower its capacity",
                       Steps::mostFrames);
}

std::shared_ptr<const Steps> stepsIn(const Subject& subject, const Policy& policy)
{
    return subject.results().answers.to(StepsOf{subject.view().selection, policy, subject.resolved().capacities[0]});
}

} // namespace cachescope
