#pragma once

#include "engine/features/programs/diagnosis/line_watch.h"
#include "engine/features/programs/diagnosis/sharing_watch.h"
#include "engine/features/programs/processor/latencies.h"
#include "engine/features/programs/processor/miss_counts.h"

namespace cachescope {

/// All that a replay has shown of one site.
struct SiteEvidence
{
    Site site;
    /// Its instructions, those with most first-level misses first.
    std::vector<Accessor> accessors = {};
    /// The other sites' instructions that use the lines which this site loads.
    std::vector<Accessor> companions = {};
    LineEvidence lines = {};
    SharingEvidence sharing = {};
    /// At the first data level.
    MissCounts counts = {};
    std::uint64_t tlbMisses = 0;
    /// The misses that no level serves.
    std::uint64_t memoryMisses = 0;

    /// The estimated time lost to misses and to false sharing.
    Nanoseconds missCost{};
    Nanoseconds sharingCost{};
    /// The share of the misses that are conflicts, with each level's misses weighted by what they add to the latency.
    double conflictShareOfCost = 0;

    Nanoseconds cost() const { return missCost + sharingCost; }
    std::uint64_t prefetchedMisses() const;
};

struct RunEvidence
{
    /// Only the sites that cost something, or that share a line of source with one that does.
    std::vector<SiteEvidence> sites;
    /// All data references, at the first data level.
    MissCounts counts;
    /// The sum of the sites' costs, and a guess of the time that the instructions take without those.
    Nanoseconds cost{};
    Nanoseconds computing{};
    /// False if a reference had no size, and ByteMasks assumed one.
    bool hasSizes = true;
    /// See Attribution.
    bool hasLostCallers = false;
};

/// Throws UsageError if the processor has no cache for data.
Geometry firstDataGeometry(const Processor& processor);

/// Runs the whole replay, which has Detail::Instructions and leaves out fetches.
RunEvidence gatherEvidence(Replay& replay, const Processor& processor, double instructionsPerReference,
                           const std::stop_token& stop);

} // namespace cachescope
