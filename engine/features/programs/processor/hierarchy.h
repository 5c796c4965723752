#pragma once

#include "engine/features/programs/processor/cache_level.h"
#include "engine/features/programs/processor/references_by_kind.h"
#include "engine/features/programs/recording/replay.h"

namespace cachescope {

/// Simulates a processor's caches and its data TLB, one level at a time over each batch.
class Hierarchy
{
public:
    /// Every count is multiplied by `scale`, for a replay that is a sample.
    explicit Hierarchy(const Processor& processor, double scale = 1);

    /// Lets a caller read the counts while the simulation runs. Both functions are called between frames.
    struct Onlooker
    {
        std::function<bool()> wantsToLook;
        std::function<void()> look;
    };

    /// Gives references other labels than their origins, to be counted by. All of one label are of one kind.
    struct Labeller
    {
        std::function<std::span<const Reference>(std::span<const Reference>, bool isCounted)> label;
        std::function<std::size_t()> labels;
    };

    /// Which fetches a replay may skip, since they are sure to hit or no level takes them.
    Thinning thinning() const;
    /// Runs the whole replay. Its warm-up fills the caches, and is not counted.
    void simulate(Replay& replay, const std::stop_token& stop, const Onlooker& onlooker = {});
    /// The same for a replay that thins out no fetches.
    void simulateLabelled(Replay& replay, const Labeller& labeller, const std::stop_token& stop);
    MissCounts countsOfLabel(Level level, OriginId label, Ops ops, ReferenceKind kind) const;

    /// Call these two only after simulate(), or while looking on.
    MissCounts countsOf(Level level, OriginId origin, ReferenceKind kind) const;
    LevelTotals totalsOf(Level level) const;

private:
    struct Batch
    {
        ReferencesByKind references;
        /// What has missed every level so far, and room for what misses the next.
        std::vector<Reference> missed;
        std::vector<Reference> reaching;
        std::size_t origins = 0;
        bool isCounted = false;
    };

    void run(Replay& replay, const Labeller& labeller, const std::stop_token& stop, const Onlooker& onlooker);
    /// Makes the counts whole, once every batch has passed.
    void settleCounts(Replay& replay, std::size_t labels);
    std::uint64_t scaled(std::uint64_t count) const;
    /// One for each level, in order.
    std::vector<std::function<void(Batch&)>> stages();
    void passThroughFirstLevel(Batch& batch);
    /// Appends to `missed` what misses I1 or D1, or has no such level.
    void passThroughSplitLevel(const ReferencesByKind& references, std::vector<Reference>& missed);
    void passThroughUnified(Level level, Batch& batch);
    void translate(const Batch& batch);
    std::span<const std::uint32_t> indexesBelow(std::size_t count);
    LineRules lineRules(Level forData, Level forFetches) const;

    Processor m_processor;
    double m_scale;
    PerLevel<std::unique_ptr<CacheLevel>> m_levels;
    const Origins* m_origins = nullptr;
    ReferencesByKind m_pieces;
    /// 0, 1, 2 and so on: the indexes of what goes past a level that does not exist.
    std::vector<std::uint32_t> m_everyIndex;
};

} // namespace cachescope
