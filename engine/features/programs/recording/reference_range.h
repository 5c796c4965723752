#pragma once

#include "engine/features/programs/recording/reference_log.h"

namespace cachescope {

/// A stretch of a log. Its positions count only references of the kinds in `ops`, from 0.
struct ReferenceRange
{
    std::shared_ptr<const ReferenceLog> log;
    Ops ops = Ops::All;
    std::uint64_t begin = 0;
    /// References before this position are the warm-up.
    std::uint64_t countFrom = 0;
    std::uint64_t end = UINT64_MAX;
    /// Kinds that are replayed although they are not numbered. Each has the position of the next numbered reference.
    Ops unnumbered = Ops::None;
    /// For a draft: the only frames that are replayed, by index, and whether each is counted or only warms the caches.
    std::map<std::size_t, bool> sample = {};

    /// The end, or where the log has come to if that is earlier.
    std::uint64_t endSoFar() const;

    /// Whether a replay of the range so far is long enough to be worth a draft.
    bool isLong() const;
    /// The range so far with a sample of its frames: that many spaced ones, each after one that warms the caches. A
    /// recorder's frame holds about a million references. A range with too few frames stays whole.
    ReferenceRange drafted(std::size_t stretches) const;
    /// What the counts of a replay must be multiplied by to stand for the whole range.
    double scale() const;
};

} // namespace cachescope
