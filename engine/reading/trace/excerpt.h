#pragma once

#include "engine/reading/trace/trace.h"

namespace cachescope {

/// A part of a trace that the user picked.
struct Selection
{
    RecordRange records;
    /// Whether what came before fills the caches first.
    bool startsWarm = false;

    auto operator<=>(const Selection&) const = default;
};

/// A selection, or else the whole trace.
using Scope = std::optional<Selection>;

/// The accesses that an analysis runs over. An excerpt equals the same trace read with --skip, --limit and --warmup.
struct Excerpt
{
    std::shared_ptr<const Trace> trace;
    AccessRange range;
    /// Accesses before this position are the warm-up.
    std::uint64_t countFrom = 0;
    /// Counted accesses, those outside the sample included.
    std::uint64_t accesses = 0;
    /// The largest size of each object within the range. With commands, whose reads may give none, in the whole trace.
    std::shared_ptr<const ObjectSizes> sizes;
    /// Empty unless commands are played. The reads among these commands are the accesses in `range`.
    CommandRange commands = {};

    static Excerpt whole(std::shared_ptr<const Trace> trace);
    static Excerpt of(const std::shared_ptr<const Trace>& trace, const Selection& selection,
                      const std::stop_token& stop);

    AccessRange counted() const { return {countFrom, range.end}; }
    Sampling sampling() const { return trace->info().sampling(); }
};

} // namespace cachescope
