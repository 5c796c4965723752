#include "engine/features/programs/processor/cache_level.h"

#include "engine/core/dispatch.h"

namespace cachescope {
namespace {

/// What the loops below need of one level, in a value that fits in registers.
struct Lane
{
    SetCache::Shortcut shortcut;
    CacheLevel::Tally* tallies;
    bool splitsModifies;

    [[gnu::always_inline]] bool hits(Reference reference, std::uint64_t now) const
    {
        std::uint16_t& count =
            tallies[CacheLevel::indexOf(reference.origin, reference.ops() == Ops::Write, splitsModifies)][0];
        if (count == UINT16_MAX || !shortcut.hits(reference, now)) [[unlikely]]
            return false;
        ++count;
        return true;
    }
};

/// These two count hits from `at` on, and return the index of the first reference that needs hitsTheLongWay(). The time
/// of reference i is `start` + 2i.
CACHESCOPE_HOT_LOOP std::size_t passHits(const Lane lane, const Reference* references, std::size_t at,
                                         std::size_t count, std::uint64_t start) noexcept
{
    while (at < count && lane.hits(references[at], start + 2 * at))
        ++at;
    return at;
}

CACHESCOPE_HOT_LOOP std::size_t passHitsOfTwo(const Lane* lanes, const Reference* references, std::size_t at,
                                              std::size_t count, std::uint64_t start) noexcept
{
    while (at < count && lanes[references[at].isFetch() ? 1 : 0].hits(references[at], start + 2 * at))
        ++at;
    return at;
}

} // namespace

CacheLevel::CacheLevel(const Geometry& geometry, const LineRules& rules)
    : m_cache(geometry, rules.longest)
    , m_splitsModifies(rules.rules != Rules::Cachegrind)
{
}

void CacheLevel::prepare(std::size_t origins, bool isCounted)
{
    if (isCounted && !std::exchange(m_isCounting, true)) {
        m_tallies = {};
        m_overflows.clear();
        m_evictions = {};
        m_cache.takeShadowMisses();
    }
    m_tallies.growTo(m_splitsModifies ? 2 * origins : origins);
}

void CacheLevel::add(std::size_t index, Outcome outcome, std::uint64_t count)
{
    std::uint16_t& narrow = m_tallies[index][static_cast<std::size_t>(outcome)];
    if (narrow + count <= UINT16_MAX)
        narrow = static_cast<std::uint16_t>(narrow + count);
    else
        m_overflows[index][static_cast<std::size_t>(outcome)] += std::exchange(narrow, 0) + count;
}

bool CacheLevel::hitsTheLongWay(Reference reference, std::uint64_t now)
{
    const Outcome outcome = m_cache.access(reference, now, m_evictions[static_cast<std::size_t>(reference.ops())]);
    add(indexOf(reference.origin, reference.ops() == Ops::Write, m_splitsModifies), outcome, 1);
    return outcome == Outcome::Hit;
}

void CacheLevel::pass(std::span<const Reference> references, std::vector<Reference>* missed)
{
    const std::uint64_t start = std::exchange(m_clock, m_clock + 2 * references.size());
    for (std::size_t at = 0; at < references.size(); ++at) {
        at = passHits({SetCache::Shortcut(m_cache), m_tallies.data(), m_splitsModifies}, references.data(), at,
                      references.size(), start);
        if (at < references.size() && !hitsTheLongWay(references[at], start + 2 * at) && missed)
            missed->push_back(references[at]);
    }
}

void CacheLevel::pass(std::span<const Reference> references, CacheLevel* forData, CacheLevel* forFetches,
                      std::vector<Reference>& missed)
{
    if (!forData || !forFetches) {
        for (auto run = references.begin(); run != references.end();) {
            const auto end = std::find_if(run, references.end(),
                                          [&](Reference reference) { return reference.isFetch() != run->isFetch(); });
            if (CacheLevel* level = run->isFetch() ? forFetches : forData)
                level->pass({run, end}, &missed);
            else
                missed.insert(missed.end(), run, end);
            run = end;
        }
        return;
    }
    const std::uint64_t start = forData->m_clock;
    forData->m_clock = forFetches->m_clock = start + 2 * references.size();
    for (std::size_t at = 0; at < references.size(); ++at) {
        const std::array<Lane, 2> lanes{
            {{SetCache::Shortcut(forData->m_cache), forData->m_tallies.data(), forData->m_splitsModifies},
             {SetCache::Shortcut(forFetches->m_cache), forFetches->m_tallies.data(), forFetches->m_splitsModifies}}};
        at = passHitsOfTwo(lanes.data(), references.data(), at, references.size(), start);
        if (at < references.size()
            && !(references[at].isFetch() ? forFetches : forData)->hitsTheLongWay(references[at], start + 2 * at))
            missed.push_back(references[at]);
    }
}

MissCounts CacheLevel::countsOf(OriginId origin, bool ofWrites) const
{
    const std::size_t index = indexOf(origin, ofWrites, m_splitsModifies);
    const auto overflow = m_overflows.find(index);
    auto counts = overflow == m_overflows.end() ? std::array<std::uint64_t, 4>() : overflow->second;
    for (std::size_t outcome = 0; outcome < counts.size(); ++outcome)
        counts[outcome] += m_tallies[index][outcome];
    const auto [hits, compulsory, capacity, conflict] = counts;
    return {hits + compulsory + capacity + conflict, compulsory, capacity, conflict};
}

} // namespace cachescope
