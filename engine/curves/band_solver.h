#pragma once

#include "engine/core/column.h"

#include <functional>
#include <stop_token>

namespace cachescope {

/// A reuse, as the points from `begin` up to but not including `end` over which its key must stay cached.
struct Reuse
{
    std::uint32_t begin;
    std::uint32_t end;
    /// The position in the trace of the access that it would make a hit.
    std::uint32_t access;
};

/// Reuses that all miss under Belady at capacity `low` and all hit at `high`.
struct BandProblem
{
    std::uint64_t low = 0;
    std::uint64_t high = 0;
    /// By rising end.
    Column<Reuse> reuses;
    /// At each point, the slots that the hits at `low` hold.
    Column<std::uint32_t> load;
};

/// Calls `found` with each capacity and the reuses that first hit there.
///
/// Hits at one capacity are hits at all larger ones. So one greedy pass at the middle capacity splits the reuses:
/// the hits go on to the lower half, and the misses to the upper half with the hits as further load. Each half keeps
/// only its own reuses' end points, so that a level of the recursion costs time linear in the reuses.
void solveBand(BandProblem problem, const std::stop_token& stop,
               const std::function<void(std::uint64_t capacity, std::span<const Reuse> reuses)>& found);

} // namespace cachescope
