#pragma once

#include "engine/features/programs/diagnosis/attribution.h"
#include "engine/features/programs/diagnosis/byte_masks.h"
#include "engine/features/programs/processor/processor.h"
#include "engine/reading/trace/line_numbers.h"

namespace cachescope {

/// A miss goes past the first data level and at most two more.
inline constexpr std::size_t mostLevelsMissed = 3;

/// What became of the first-level lines that one site loaded, and who had loaded them before.
struct LineEvidence
{
    /// By the number of levels that they missed. The prefetched ones are among them, and counted again.
    std::array<std::uint64_t, mostLevelsMissed + 1> misses{};
    std::array<std::uint64_t, mostLevelsMissed + 1> prefetched{};
    /// Between the addresses of successive misses.
    Majority<AddressStep> missSteps;
    std::uint64_t lastMissAddress = 0;

    std::uint64_t loads = 0;
    /// The bytes of those lines that anyone touched before their eviction.
    std::uint64_t usedBytes = 0;
    /// The loads of lines that the site's own loop had loaded last, and those among them that came for other bytes.
    std::uint64_t ownReloads = 0;
    std::uint64_t returnsForOtherBytes = 0;
    /// The loads of lines that another loop had loaded last, and that loop's place.
    std::uint64_t otherReloads = 0;
    Majority<PlaceId> otherLoop;
};

/// Follows every line through the first data level: who loads it, which of its bytes are used, and who loads it next.
/// It also judges which misses a plain prefetcher would have fetched in time.
class LineWatch
{
public:
    static constexpr SiteId noSite = UINT32_MAX;

    LineWatch(const Geometry& geometry, const ByteMasks& masks);

    /// Every accessor must be added, in order, before its first reference.
    void addAccessor(SiteId site, PlaceId place);
    /// For each attributed reference: whether it keeps its accessor's step, and how many levels it misses.
    void watch(std::span<const Reference> references, const std::uint8_t* keepsStep, const std::uint8_t* levelsMissed);
    /// Forgets the evidence of the warm-up.
    void startCounting();
    /// Counts the lines that are still cached as if they were evicted.
    void finish();

    const LineEvidence& evidenceOf(SiteId site) const { return m_sites[site].evidence; }
    /// The site that had loaded the line which an accessor touched last, or `noSite`.
    SiteId lastLoaderFor(AccessorId accessor) const { return m_accessors[accessor].lastLoader; }

private:
    /// Time is counted in loads, modulo 2^32. 0 means never.
    using LoadTime = std::uint32_t;

    struct Way
    {
        ByteMask touched;
        std::uint64_t lastUse;
        KeyId id;
        SiteId loader;
    };

    /// A line's latest stay in the cache.
    struct Stay
    {
        ByteMask touched;
        PlaceId loader;
        LoadTime loadedAt;
    };

    struct WatchedAccessor
    {
        SiteId site = 0;
        SiteId lastLoader = noSite;
        /// The way that it used last, which is likely to be the next.
        std::uint32_t way = 0;
    };

    struct WatchedSite
    {
        PlaceId place{};
        LineEvidence evidence = {};
    };

    /// What a reference has met in its one or two lines.
    struct Fate
    {
        bool misses = false;
        bool followsStream = false;
    };

    /// Gives the index of the way that holds the line, after loading it if need be.
    std::uint32_t find(std::uint64_t line, ByteMask mask, SiteId site, Fate& fate);
    void evict(const Way& way);
    void noteLoad(KeyId id, ByteMask mask, WatchedSite& site, Fate& fate);
    bool isRecent(LoadTime time) const;

    Geometry m_geometry;
    ByteMasks m_masks;
    /// Both by set and way. A tag is the line plus one, or 0 for an empty way.
    Column<std::uint64_t> m_tags;
    Column<Way> m_ways;
    std::uint64_t m_uses = 0;
    LoadTime m_now = 0;
    LineNumbers m_numbers;
    /// By line id.
    Column<Stay> m_stays;
    /// By PlaceId.
    std::vector<LoadTime> m_latestLoads;
    std::vector<WatchedAccessor> m_accessors;
    std::vector<WatchedSite> m_sites;
};

} // namespace cachescope
