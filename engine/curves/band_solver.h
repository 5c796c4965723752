#pragma once

#include "engine/core/column.h"

#include <functional>
#include <stop_token>

namespace cachescope {

/// The interval between two uses of a key. The second use hits if the key holds a cache slot over the points [begin,
/// end). A point is a stretch of the trace within which none of the problem's reuses begins or ends.
struct Reuse
{
    std::uint32_t begin;
    std::uint32_t end;
    /// The position in the trace of the second use.
    std::uint32_t access;
};

/// A band of capacities, with the reuses that miss under Belady at capacity `low` and hit at capacity `high`.
struct BandProblem
{
    std::uint64_t low = 0;
    std::uint64_t high = 0;
    /// Sorted by `end`.
    Column<Reuse> reuses;
    /// For each point, the most slots held there by the reuses that already hit at `low`.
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
