#pragma once

#include "engine/reading/trace/miniatures.h"
#include "engine/session/questions/answers.h"

namespace cachescope {

struct StreamedTrace
{
    std::shared_ptr<const TraceStream> stream;
    /// Its records are counted, but not its accesses and keys.
    TraceInfo info;
    /// False while the file is being read, or the program runs.
    bool isRead = false;
    /// The records that drafts should cover. While the trace grows this follows it in ever longer steps, since each new
    /// value stops the drafts of the old one.
    std::uint64_t draftedRecords = 0;
};

/// Reading answers this for a trace that is streamed, in place of ExcerptOf. No work gives it.
struct StreamOf
{
    using Answer = StreamedTrace;
    static constexpr Keeping keeping = Keeping::Every;

    static Work<Answer> prepare(Asker&) { return {}; }
    auto operator<=>(const StreamOf&) const = default;
};

/// Only the first pass over a streamed trace answers this, since another pass just for the drafts would be long.
struct MiniaturesOf
{
    using Answer = Miniatures;
    static constexpr Keeping keeping = Keeping::Every;

    static Work<Answer> prepare(Asker&) { return {}; }
    auto operator<=>(const MiniaturesOf&) const = default;
};

/// The first pass over a streamed trace, which numbers its blocks and counts its accesses. It also posts the reuse
/// distances, the reuse times and the working set for the automatic window. Empty until the trace is read.
Work<Excerpt> firstPassOver(Asker& asker);

} // namespace cachescope
