#pragma once

#include "engine/locality/working_set_series.h"
#include "engine/reading/trace/time_index.h"
#include "engine/session/results/failure.h"
#include "engine/session/results/findings.h"
#include "engine/session/results/topic.h"

#include <map>

namespace cachescope {

struct LoadProgress
{
    Bytes bytesRead;
    std::chrono::duration<double> elapsed{};
    std::optional<double> fraction;
    /// Going by the part read, the trace will exceed the memory limit.
    bool willNotFit = false;

    double bytesPerSecond() const
    {
        return elapsed.count() > 0 ? static_cast<double>(bytesRead.count()) / elapsed.count() : 0;
    }
    std::optional<std::chrono::duration<double>> timeLeft() const;
};

/// A snapshot of everything computed so far. Large parts are shared, so a copy is cheap.
struct Results
{
    enum class Stage : std::uint8_t { Opening, Loading, Ready, Cancelled, Failed };

    Stage stage = Stage::Opening;
    /// Why loading failed or, once ready, why the results could not be gathered.
    std::optional<Failure> failure;
    /// Those of the view's topics whose work has failed.
    std::map<const Topic*, Failure> failedTopics;
    LoadProgress progress;
    std::size_t tasksLeft = 0;
    /// The longest of the tasks that are running, if that takes long.
    std::optional<Activity> activity;
    /// The trace is not stored, but played again from its file for each pass. It has `whole` only once that is asked
    /// for.
    bool isStreamed = false;
    /// The view has just changed, and `tasksLeft` does not count its work yet.
    bool isPlanning = false;
    /// The view that a saved analysis was made with. Unset for a trace.
    std::optional<View> savedView;
    /// The policies that a saved analysis names and this release lacks.
    std::vector<std::string> unknownPolicies;

    TraceInfo info;
    std::shared_ptr<const TimeIndex> times;
    std::shared_ptr<const WorkingSetSeries> workingSet;
    std::optional<Findings> whole;
    /// The records that `selected` is about.
    Scope selection;
    std::optional<Findings> selected;
    /// The topics' own answers: all that are kept as Keeping::Latest.
    Answers answers;

    bool isBusy() const { return isPlanning || tasksLeft > 0; }
    bool hasData() const { return (whole || isStreamed) && stage != Stage::Failed; }
    bool isSaved() const { return savedView.has_value(); }
};

} // namespace cachescope
