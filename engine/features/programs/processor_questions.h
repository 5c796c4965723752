#pragma once

#include "engine/features/programs/processor/geometry_sweep.h"
#include "engine/features/programs/processor/miss_profile.h"
#include "engine/features/programs/processor/reuse_profile.h"
#include "engine/session/questions/answers.h"

namespace cachescope {

/// The part of the log that holds the selected records, or with no selection all that were read.
ReferenceRange referencesIn(std::shared_ptr<const ReferenceLog> log, const TraceInfo& info, const Scope& scope = {});

// The three questions below replay the trace, and so need a memory trace with a ReferenceLog.

/// Keeps as many rows as the memory limit has room for, with their reuses and the JSON that saving makes of them.
struct MissProfileOf
{
    using Answer = MissProfile;

    Scope scope;
    Processor processor;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const MissProfileOf&) const = default;
};

struct GeometrySweepOf
{
    using Answer = GeometrySweep;

    Scope scope;
    FirstLevelFeed feed;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const GeometrySweepOf&) const = default;
};

struct ReuseProfileOf
{
    using Answer = ReuseProfile;

    Scope scope;
    FirstLevelFeed feed;
    /// Set if that processor's profile omits rows, whose reuses are then omitted too.
    std::optional<Processor> onlyRowsOf;

    static ReuseProfileOf toMatch(const Scope& scope, const MissProfile& misses);

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const ReuseProfileOf&) const = default;
};

/// All that is known of one processor on one scope. Each part is null until it is answered.
struct ProcessorAnswers
{
    std::shared_ptr<const MissProfile> misses;
    std::shared_ptr<const GeometrySweep> sweep;
    std::shared_ptr<const ReuseProfile> reuses;

    static ProcessorAnswers ask(Asker& asker, const Scope& scope, const Processor& processor);
    static ProcessorAnswers in(const Answers& answers, const Scope& scope, const Processor& processor);
    void giveTo(Answers& answers, const Scope& scope, const Processor& processor) const;

    bool operator==(const ProcessorAnswers&) const = default;
};

} // namespace cachescope
