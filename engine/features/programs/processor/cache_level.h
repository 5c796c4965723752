#pragma once

#include "engine/features/programs/processor/miss_counts.h"
#include "engine/features/programs/processor/set_cache.h"

#include <unordered_map>

namespace cachescope {

/// One level's cache, and its counts by origin: the line, variable and kind of operation that a reference comes from.
class CacheLevel
{
public:
    CacheLevel(const Geometry& geometry, const LineRules& rules);

    /// Call before each batch, with the number of origins so far. The first counted batch discards the warm-up's
    /// counts.
    void prepare(std::size_t origins, bool isCounted);

    /// Simulates references that LineRules has already split. Appends those that miss to `missed`, unless it is null.
    void pass(std::span<const Reference> references, std::vector<Reference>* missed);
    /// The same for a data cache beside an instruction cache. If either is null, its references all go to `missed`.
    static void pass(std::span<const Reference> references, CacheLevel* forData, CacheLevel* forFetches,
                     std::vector<Reference>& missed);
    void addHits(OriginId origin, std::uint64_t hits)
    {
        add(indexOf(origin, false, m_splitsModifies), Outcome::Hit, hits);
    }

    /// Where the rules split a modify into a read and a write, both have one origin, and `ofWrites` chooses. Under
    /// other rules it is ignored.
    MissCounts countsOf(OriginId origin, bool ofWrites) const;
    const SetCache::Evictions& evictionsBy(Ops ops) const { return m_evictions[static_cast<std::size_t>(ops)]; }
    std::uint64_t takeShadowMisses() { return m_cache.takeShadowMisses(); }

    /// An origin's references by Outcome. There may be millions of origins and most are rare, so a tally is narrow, and
    /// a count that outgrows it moves to a table of wide ones.
    using Tally = std::array<std::uint16_t, 4>;
    static std::size_t indexOf(OriginId origin, bool isWrite, bool splitsModifies)
    {
        const auto extraBit = static_cast<std::size_t>(splitsModifies);
        return (std::size_t{origin} << extraBit) + (static_cast<std::size_t>(isWrite) & extraBit);
    }

private:
    bool hitsTheLongWay(Reference reference, std::uint64_t now);
    void add(std::size_t index, Outcome outcome, std::uint64_t count);

    SetCache m_cache;
    std::uint64_t m_clock = 1;
    bool m_splitsModifies;
    Column<Tally> m_tallies;
    std::unordered_map<std::size_t, std::array<std::uint64_t, 4>> m_overflows;
    std::array<SetCache::Evictions, 8> m_evictions{};
    bool m_isCounting = false;
};

} // namespace cachescope
