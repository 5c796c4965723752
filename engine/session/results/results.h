#pragma once

#include "engine/curves/scale.h"
#include "engine/locality/reuse_time.h"
#include "engine/locality/working_set_series.h"
#include "engine/reading/trace/time_index.h"
#include "engine/session/questions/misses.h"
#include "engine/session/results/view.h"

#include <map>

namespace cachescope {

/// What is known about the whole trace, or about a selection.
struct Findings
{
    struct Curves
    {
        /// The accesses whose reuse distance is too long for each capacity.
        MissCurve distances;
        std::map<Policy, MissCurve> byPolicy;
        /// A curve for each cause of misses that the playback names.
        std::map<Policy, std::vector<MissCurve>> byCause = {};
    };

    /// Of the accesses. Where commands are played, those are the reads alone.
    Totals totals;
    /// The playback that the curves follow, in its canonical form.
    Playback playback;
    /// The floor of a playback that has no one-pass curves. Null until it is known.
    std::shared_ptr<const UnlimitedMemory> unlimited;
    /// An estimate of that floor while the trace is being read.
    std::optional<Tally> draftedFloor;
    /// False until object sizes are final.
    bool hasBytes = false;
    OctaveCounts reuseTimes{};
    ByUnit<Curves> curves;
    /// PFOO-L, for capacities in bytes.
    MissCurve lowerBound;

    /// Never null; an empty curve if nothing is known.
    const MissCurve& curve(const Policy& policy, Unit unit) const;
    /// What no policy can beat: Belady, or the lower bound.
    const MissCurve& best(Unit unit) const;
};

struct Failure
{
    enum class Remedy : std::uint8_t { None, ImportOptions, Sampling };

    std::string message;
    Remedy remedy = Remedy::None;
    /// For the import options.
    std::vector<Choice> choices = {};

    static Failure from(const std::exception_ptr& error);
};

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
    /// Why loading failed or, once ready, why the background work did.
    std::optional<Failure> failure;
    LoadProgress progress;
    std::size_t tasksLeft = 0;
    /// The view has just changed, and `tasksLeft` does not count its work yet.
    bool isPlanning = false;
    /// Set for a saved analysis, which has no trace behind it.
    std::optional<View> savedView;
    /// Those that a saved analysis names and this release lacks.
    std::vector<std::string> unknownPolicies;

    TraceInfo info;
    std::shared_ptr<const TimeIndex> times;
    std::shared_ptr<const WorkingSetSeries> workingSet;
    std::optional<Findings> whole;
    /// What `selected` is about.
    Scope selection;
    std::optional<Findings> selected;
    /// Those of the topics, and about the processor.
    Answers answers;

    bool isBusy() const { return isPlanning || tasksLeft > 0; }
    bool hasData() const { return whole && stage != Stage::Failed; }
    bool isSaved() const { return savedView.has_value(); }
};

/// A view with every choice made, for one trace.
struct ResolvedView
{
    Unit unit = Unit::Items;
    Metric metric = Metric::Requests;
    PerMarker<Capacity> capacities;
    Records window;
    /// Those of the view that can be used, as asSimulated() gives them, in the registry's order.
    std::vector<Policy> policies;
    std::uint64_t seed = 1;
    Circumstances circumstances;
    /// In the whole trace, once that is known.
    Bytes largestObject;
    Playback playback;
    /// Set for memory traces.
    std::optional<Processor> processor;
    /// Null while they are being computed.
    const Findings* findings = nullptr;

    Policy asSimulated(const Policy& policy) const { return policy.seeded(seed).under(playback); }
    bool canUse(const Policy& policy) const { return circumstances.allow(policy); }
    /// At capacity A. Nothing unless the view shows it.
    std::optional<WritesOf> writes(const View& view) const;
    /// The same for the view's sweep.
    std::optional<MissesByPolicyOf> sweep(const View& view) const;

    /// Both are null while they are being computed. The totals have the floor under every cache.
    const UnlimitedMemory* unlimitedMemory() const;
    const Totals* totalsWithFloor() const;

    /// The result points into `results`.
    static ResolvedView of(const Results& results, const View& view);
};

/// The view for the second trace of a comparison, with the first one's choices fixed.
View viewForComparison(const View& view, const Results& first);
/// Why two traces cannot share one capacity axis, or nothing.
std::string whyIncomparable(const TraceInfo& first, const TraceInfo& second);

} // namespace cachescope
