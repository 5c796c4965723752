#include "engine/features/programs/processor/cache_level.h"

#include "engine/core/dispatch.h"
#include "engine/core/errors.h"

namespace cachescope {

/// The inner loop of a level, over the references that it has just numbered. The loop allocates nothing and calls
/// nothing, so that its state can stay in registers.
class CacheLevel::Loop
{
public:
    /// A reference uses at most two lines.
    static constexpr std::size_t mostReferences = ShadowCache::mostUses / 2;

    /// Each reference that misses has its index, plus `firstIndex`, written to `missed`.
    Loop(CacheLevel& level, std::span<const Reference> references, std::uint32_t firstIndex, std::uint32_t* missed)
        : m_level(&level)
        , m_references(references)
        , m_firstIndex(firstIndex)
        , m_numbered(level.m_numbered.data())
        , m_straddled(level.m_straddled.data())
        , m_sets(level.m_geometry, level.m_ways.data())
        , m_shadow(level.m_shadow.makeRoom(level.m_numbers.size()))
        , m_tallies(level.m_counts.tallies.data())
        , m_missed(missed)
        , m_wrapped(level.m_wrapped.data())
    {
    }

    template <typename Sets>
    [[gnu::always_inline]] void run()
    {
        for (std::size_t at = 0; at < m_references.size(); ++at) {
            if constexpr (std::is_same_v<Sets, TimedSets>) {
                at = skipHits(at);
                if (at == m_references.size())
                    break;
            } else {
                __builtin_prefetch(
                    m_sets.setOf(lineAt(std::min(at + prefetchDistance, m_references.size() - 1))).data());
            }
            __builtin_prefetch(&m_shadow.stateOf(m_numbered[at + prefetchDistance].id));
            const KeyId id = m_numbered[at].id;
            const LineUse use = id != 0 ? useLine<Sets>(at, lineAt(at), id) : useTwoLines<Sets>(at);
            constexpr std::array missByPresence{Outcome::Compulsory, Outcome::Capacity, Outcome::Conflict};
            std::size_t tally = m_numbered[at].rowAndWrites / 2 * outcomes;
            if (!use.isHit) {
                tally += static_cast<std::size_t>(missByPresence[static_cast<std::size_t>(use.inShadow)]);
                *m_missed++ = m_firstIndex + static_cast<std::uint32_t>(at);
            }
            if (++m_tallies[tally] == 0) [[unlikely]]
                *m_wrapped++ = tally;
        }
    }

    /// Hands the state back to the level. Gives the end of the indexes of the references that missed.
    std::uint32_t* finish() const
    {
        m_level->m_shadow.resume(m_shadow);
        for (const std::size_t tally : std::span(m_level->m_wrapped.data(), m_wrapped))
            m_level->m_counts.overflows[tally] += UINT16_MAX + 1;
        return m_missed;
    }

private:
    static bool missesShadow(const LineUse& use) { return use.inShadow != ShadowCache::Presence::Cached; }
    std::uint64_t lineAt(std::size_t at) const { return m_level->m_spanner.firstLine(m_references[at]); }

    /// Counts the plain hits from `at` on, and gives the index of the first reference that is none. The references end
    /// with id 0, which is never cached.
    [[gnu::always_inline]] std::size_t skipHits(std::size_t at)
    {
        for (;; ++at) {
            const auto [id, rowAndWrites] = m_numbered[at];
            std::uint16_t& hits = m_tallies[rowAndWrites / 2 * outcomes];
            const std::uint16_t counted = hits;
            if (counted == UINT16_MAX || !TimedSets::hitsPlainly(m_shadow, m_shadow.stateOf(id), rowAndWrites % 2 != 0))
                [[unlikely]]
                return at;
            hits = static_cast<std::uint16_t>(counted + 1);
        }
    }

    template <typename Sets>
    [[gnu::always_inline]] LineUse useLine(std::size_t at, std::uint64_t line, KeyId id)
    {
        const LineUse use = Sets::use(m_sets, m_shadow, line, id, m_references[at].writes());
        if (missesShadow(use))
            ++m_level->m_counts.shadowMisses;
        if (!use.isHit) {
            Evictions& evictions = m_level->m_counts.evictions[static_cast<std::size_t>(m_references[at].ops())];
            evictions.all += use.evicts ? 1 : 0;
            evictions.dirty += use.evictsDirty ? 1 : 0;
        }
        return use;
    }

    /// The reference is one miss at most, in the sets and in the shadow. Its first line that misses gives the class.
    template <typename Sets>
    [[gnu::always_inline]] LineUse useTwoLines(std::size_t at)
    {
        const LineUse first = useLine<Sets>(at, lineAt(at), *m_straddled++);
        const LineUse second = useLine<Sets>(at, lineAt(at) + 1, *m_straddled++);
        m_level->m_counts.shadowMisses -= missesShadow(first) && missesShadow(second) ? 1 : 0;
        return first.isHit ? second : first;
    }

    CacheLevel* m_level;
    std::span<const Reference> m_references;
    std::uint32_t m_firstIndex;
    const NumberedReference* m_numbered;
    const KeyId* m_straddled;
    SetArray m_sets;
    ShadowCache::Cursor m_shadow;
    std::uint16_t* m_tallies;
    std::uint32_t* m_missed;
    std::size_t* m_wrapped;
};

namespace {

// The loop is copied in and out: as a local, its state stays in registers across its stores to memory.

CACHESCOPE_HOT_LOOP CacheLevel::Loop runOnTimedSets(const CacheLevel::Loop& start) noexcept
{
    CacheLevel::Loop loop = start;
    loop.run<TimedSets>();
    return CacheLevel::Loop(loop);
}

CACHESCOPE_HOT_LOOP CacheLevel::Loop runOnOrderedSets(const CacheLevel::Loop& start) noexcept
{
    CacheLevel::Loop loop = start;
    loop.run<OrderedSets>();
    return CacheLevel::Loop(loop);
}

std::uint32_t rowOf(OriginId origin, bool isWrite, bool splitsModifies)
{
    return splitsModifies ? 2 * origin + (isWrite ? 1 : 0) : origin;
}

std::uint32_t rowAndWritesOf(Reference reference, bool splitsModifies)
{
    return 2 * rowOf(reference.origin, reference.ops() == Ops::Write, splitsModifies) + (reference.writes() ? 1 : 0);
}

/// Numbers references for as long as each lies in one line that has an id, and gives how many those were.
CACHESCOPE_HOT_LOOP std::size_t numberPlainly(std::span<const Reference> references, LineNumbers::Finder numbers,
                                              const LineSpanner& ofLevel, bool splitsModifies,
                                              CacheLevel::NumberedReference* out) noexcept
{
    const LineSpanner spanner = ofLevel;
    const auto numberAll = [&](bool splits) {
        std::size_t at = 0;
        for (; at < references.size(); ++at) {
            const KeyId id = numbers.idOf(spanner.firstLine(references[at]));
            if (id < LineNumbers::groupSize || spanner.reachesNext(references[at])) [[unlikely]]
                break;
            out[at] = {id, rowAndWritesOf(references[at], splits)};
        }
        return at;
    };
    // A constant argument lets the compiler make a loop for each case.
    return splitsModifies ? numberAll(true) : numberAll(false);
}

} // namespace

CacheLevel::CacheLevel(const Geometry& geometry, const LineRules& rules)
    : m_geometry(geometry)
    , m_spanner(geometry.line, rules.longest)
    , m_splitsModifies(rules.rules != Rules::Cachegrind)
    , m_numbered(Loop::mostReferences + prefetchDistance + 1)
    , m_ways(geometry.lines())
    , m_shadow(geometry.lines(), geometry.ways + 1)
    , m_wrapped(Loop::mostReferences)
{
}

void CacheLevel::prepare(std::size_t origins, bool isCounted)
{
    if (std::exchange(m_isCounting, isCounted) != isCounted)
        std::swap(m_counts, m_otherCounts);
    if (origins > UINT32_MAX / 4)
        throw ResourceError("the trace has too many different instructions; limit the records", {Setting::Limit});
    m_counts.tallies.growTo((m_splitsModifies ? 2 * origins : origins) * outcomes);
}

void CacheLevel::addHits(OriginId origin, std::uint64_t hits)
{
    const std::size_t tally = tallyOf(origin, false, Outcome::Hit);
    if (m_counts.tallies[tally] + hits <= UINT16_MAX)
        m_counts.tallies[tally] = static_cast<std::uint16_t>(m_counts.tallies[tally] + hits);
    else
        m_counts.overflows[tally] += hits;
}

std::size_t CacheLevel::tallyOf(OriginId origin, bool isWrite, Outcome outcome) const
{
    return rowOf(origin, isWrite, m_splitsModifies) * outcomes + static_cast<std::size_t>(outcome);
}

void CacheLevel::number(std::span<const Reference> references)
{
    m_straddled.clear();
    for (std::size_t at = 0;; ++at) {
        at += numberPlainly(references.subspan(at), m_numbers.finder(), m_spanner, m_splitsModifies, &m_numbered[at]);
        if (at == references.size())
            break;
        const std::uint64_t line = m_spanner.firstLine(references[at]);
        KeyId id = m_numbers.idOf(line);
        if (m_spanner.reachesNext(references[at]))
            m_straddled.insert(m_straddled.end(), {std::exchange(id, 0), m_numbers.idOf(line + 1)});
        m_numbered[at] = {id, rowAndWritesOf(references[at], m_splitsModifies)};
    }
    m_numbered[references.size()] = {};
}

std::span<const std::uint32_t> CacheLevel::pass(std::span<const Reference> references)
{
    const bool isTimed = TimedSets::suit(m_geometry);
    m_missed.growTo(references.size());
    std::uint32_t* missed = m_missed.data();
    for (std::size_t first = 0; first < references.size(); first += Loop::mostReferences) {
        const auto some = references.subspan(first, std::min(Loop::mostReferences, references.size() - first));
        number(some);
        if (isTimed && m_shadow.isOutOfTimes())
            TimedSets::rankLinesOutsideShadow(m_geometry, {m_geometry, m_ways.data()}, m_shadow);
        const Loop loop(*this, some, static_cast<std::uint32_t>(first), missed);
        missed = (isTimed ? runOnTimedSets(loop) : runOnOrderedSets(loop)).finish();
    }
    return {m_missed.data(), missed};
}

MissCounts CacheLevel::countsOf(OriginId origin, bool ofWrites) const
{
    const auto countOf = [&](Outcome outcome) {
        const std::size_t tally = tallyOf(origin, ofWrites, outcome);
        const auto overflow = m_counts.overflows.find(tally);
        return m_counts.tallies[tally] + (overflow == m_counts.overflows.end() ? 0 : overflow->second);
    };
    MissCounts counts{countOf(Outcome::Hit), countOf(Outcome::Compulsory), countOf(Outcome::Capacity),
                      countOf(Outcome::Conflict)};
    counts.references += counts.misses();
    return counts;
}

} // namespace cachescope
