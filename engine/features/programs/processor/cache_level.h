#pragma once

#include "engine/features/programs/processor/cache_sets.h"
#include "engine/features/programs/processor/line_rules.h"
#include "engine/features/programs/processor/miss_counts.h"
#include "engine/reading/trace/line_numbers.h"

#include <unordered_map>

namespace cachescope {

enum class Outcome : std::uint8_t { Hit, Compulsory, Capacity, Conflict };

/// One level's cache, and its counts by origin: the line, variable and kind of operation that a reference comes from.
class CacheLevel
{
public:
    struct Evictions
    {
        std::uint64_t all = 0;
        std::uint64_t dirty = 0;
    };

    CacheLevel(const Geometry& geometry, const LineRules& rules);

    /// Call before each batch, with the number of origins so far. What is not counted only warms the cache. The counts
    /// can be read after a call with `isCounted` set.
    void prepare(std::size_t origins, bool isCounted);
    /// Simulates references that LineRules has already split. Gives the indexes of those that miss, which last until
    /// the next call.
    std::span<const std::uint32_t> pass(std::span<const Reference> references);
    void addHits(OriginId origin, std::uint64_t hits);

    /// Where the rules split a modify into a read and a write, both have one origin, and `ofWrites` chooses. Under
    /// other rules it is ignored.
    MissCounts countsOf(OriginId origin, bool ofWrites) const;
    const Evictions& evictionsBy(Ops ops) const { return m_counts.evictions[static_cast<std::size_t>(ops)]; }
    /// The misses of a fully associative cache of the same size.
    std::uint64_t shadowMisses() const { return m_counts.shadowMisses; }

    /// A reference as the loop wants it. Looking all ids up beforehand lets the look-ups overlap, and lets the loop
    /// fetch what it will need a little later.
    struct NumberedReference
    {
        /// Of the reference's line. 0 if it reaches into a second line.
        KeyId id = 0;
        /// Twice the index of the origin's row of tallies, plus one if the reference writes.
        std::uint32_t rowAndWrites = 0;
    };

    class Loop;

private:
    static constexpr std::size_t outcomes = 4;

    struct Counts
    {
        /// Each origin's references by Outcome. There may be millions of origins and most are rare, so a tally is
        /// narrow, and what outgrows it is kept in `overflows`, by the same index.
        Column<std::uint16_t> tallies;
        std::unordered_map<std::size_t, std::uint64_t> overflows;
        std::array<Evictions, 8> evictions{};
        std::uint64_t shadowMisses = 0;
    };

    std::size_t tallyOf(OriginId origin, bool isWrite, Outcome outcome) const;
    void number(std::span<const Reference> references);

    Geometry m_geometry;
    LineSpanner m_spanner;
    bool m_splitsModifies;
    LineNumbers m_numbers;
    std::vector<NumberedReference> m_numbered;
    /// The ids of both lines of each numbered reference that has two, in order.
    std::vector<KeyId> m_straddled;
    /// The ways of every set, as TimedSets or OrderedSets keeps them.
    Column<std::uint32_t> m_ways;
    ShadowCache m_shadow;

    Counts m_counts;
    /// The warm-up's counts while `m_counts` are the real ones, and the other way round.
    Counts m_otherCounts;
    /// Room for the indexes of the tallies that wrap around in one run of the loop.
    std::vector<std::size_t> m_wrapped;
    Column<std::uint32_t> m_missed;
    bool m_isCounting = false;
};

} // namespace cachescope
