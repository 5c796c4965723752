#pragma once

#include "engine/features/programs/processor/miss_counts.h"
#include "engine/features/programs/processor/set_cache.h"

namespace cachescope {

/// One level's cache, and its counts by origin.
class CacheLevel
{
public:
    CacheLevel(const Geometry& geometry, Bytes longest);

    /// Comes before each batch. The first counted one ends the warm-up.
    void prepare(std::size_t origins, bool isCounted);

    /// Takes references that count once each. Those that miss go to `missed`, unless that is null.
    void pass(std::span<const Reference> references, std::vector<Reference>* missed);
    /// The same for two levels side by side, either of which may be absent: what it would have taken goes by.
    static void pass(std::span<const Reference> references, CacheLevel* forData, CacheLevel* forFetches,
                     std::vector<Reference>& missed);
    void addHits(OriginId origin, std::uint64_t hits) { m_tallies[indexOf(origin, false)][0] += hits; }

    /// The write of a split modify has its read's origin.
    MissCounts countsOf(OriginId origin, bool ofWrites) const;
    const SetCache::Evictions& evictionsBy(Ops ops) const { return m_evictions[static_cast<std::size_t>(ops)]; }
    std::uint64_t takeShadowMisses() { return m_cache.takeShadowMisses(); }

    /// References, and then misses, by Outcome.
    using Tally = std::array<std::uint64_t, 4>;
    static std::size_t indexOf(OriginId origin, bool isWrite) { return 2 * std::size_t{origin} + (isWrite ? 1 : 0); }

private:
    bool hitsTheLongWay(Reference reference, std::uint64_t now);

    SetCache m_cache;
    std::uint64_t m_clock = 1;
    std::vector<Tally> m_tallies;
    std::array<SetCache::Evictions, 8> m_evictions{};
    bool m_isCounting = false;
};

} // namespace cachescope
