#pragma once

#include "engine/features/programs/diagnosis/diagnosis.h"
#include "engine/features/programs/processor/call_tree.h"
#include "engine/features/programs/processor/geometry_sweep.h"
#include "engine/features/programs/processor/profiling.h"
#include "engine/features/programs/processor/reuse_profile.h"
#include "engine/session/questions/answers.h"

namespace cachescope {

/// The part of the log that holds the selected records, or with no selection all that were read.
ReferenceRange referencesIn(std::shared_ptr<const ReferenceLog> log, const TraceInfo& info, const Scope& scope = {});

// The questions below replay the trace, and so need a memory trace with a ReferenceLog.

/// Keeps as many rows as the memory limit has room for, with their reuses and the JSON that saving makes of them.
struct MissProfileOf
{
    using Answer = MissProfile;
    /// As many as take a few tenths of a second.
    static constexpr std::size_t draftedStretches = 32;

    Scope scope;
    Processor processor;

    /// In the window, the work posts what it has found so far, as the answer to SoFar.
    Work<Answer> prepare(Asker& asker) const;
    Answer over(const ReferenceRange& range, const std::stop_token& stop, const ShowProfile& showSoFar = {}) const;
    auto operator<=>(const MissProfileOf&) const = default;
};

struct GeometrySweepOf
{
    using Answer = GeometrySweep;
    static constexpr std::size_t draftedStretches = 12;

    Scope scope;
    FirstLevelFeed feed;

    Work<Answer> prepare(Asker& asker) const;
    Answer over(const ReferenceRange& range, const std::stop_token& stop) const;
    auto operator<=>(const GeometrySweepOf&) const = default;
};

struct ReuseProfileOf
{
    using Answer = ReuseProfile;
    static constexpr std::size_t draftedStretches = 12;

    Scope scope;
    FirstLevelFeed feed;
    /// Set if that processor's profile omits rows, whose reuses are then omitted too.
    std::optional<Processor> onlyRowsOf;

    static ReuseProfileOf toMatch(const Scope& scope, const MissProfile& misses);

    Work<Answer> prepare(Asker& asker) const;
    Answer over(const ReferenceRange& range, const std::stop_token& stop) const;
    auto operator<=>(const ReuseProfileOf&) const = default;
};

/// The processor needs a cache for data.
struct DiagnosisOf
{
    using Answer = Diagnosis;

    Scope scope;
    Processor processor;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const DiagnosisOf&) const = default;
};

struct CallTreeOf
{
    using Answer = CallTree;

    Scope scope;
    Processor processor;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const CallTreeOf&) const = default;
};

/// The misses in the part of the trace that has been simulated. Only the work of `question` answers this.
struct SoFar
{
    using Answer = MissProfile;

    MissProfileOf question;
    Scope scope = question.scope;

    static Work<Answer> prepare(Asker&) { return {}; }
    auto operator<=>(const SoFar&) const = default;
};

/// The references in a scope. They may be replayed before a streamed trace is read to its end, or counted.
ReferenceRange referencesFor(const Asker& asker, const Scope& scope);

/// An estimate of the answer to a question that has `draftedStretches`, from a sample of the frames.
template <typename Exact>
struct Drafted
{
    using Answer = typename Exact::Answer;

    Exact question;
    /// Where the draft ends, as a position in the log. It follows a trace that is still growing.
    std::uint64_t end = UINT64_MAX;
    Scope scope = question.scope;

    Work<Answer> prepare(Asker& asker) const
    {
        ReferenceRange range = referencesFor(asker, scope);
        range.end = std::min(range.end, end);
        return [exact = question, range](const std::stop_token& stop) {
            return shared(exact.over(range.drafted(Exact::draftedStretches), stop));
        };
    }
    auto operator<=>(const Drafted&) const = default;
};

} // namespace cachescope
