#pragma once

#include "engine/features/programs/processor/cache_level.h"
#include "engine/features/programs/recording/replay.h"

namespace cachescope {

/// Simulates a processor's caches and its data TLB, one level at a time over each batch.
class Hierarchy
{
public:
    explicit Hierarchy(const Processor& processor);

    /// Which fetches a replay may skip, since they are sure to hit or no level takes them.
    Thinning thinning() const;
    /// Runs the whole replay. Its warm-up fills the caches, and is not counted.
    void simulate(Replay& replay, const std::stop_token& stop);

    /// Call these two only after simulate().
    MissCounts countsOf(Level level, OriginId origin, ReferenceKind kind) const;
    LevelTotals takeTotals(Level level);

private:
    struct Batch
    {
        std::vector<Reference> references;
        std::size_t origins = 0;
        bool isCounted = false;
    };

    void passThroughCaches(Batch& batch);
    void translate(std::span<const Reference> references, bool isCounted);
    LineRules lineRules(Level forData, Level forFetches) const;

    Processor m_processor;
    PerLevel<std::unique_ptr<CacheLevel>> m_levels;
    const Origins* m_origins = nullptr;
    std::vector<Reference> m_missed;
    std::vector<Reference> m_data;
};

} // namespace cachescope
