#include "engine/features/programs/processor/cache_level.h"

#include "engine/core/dispatch.h"

namespace cachescope {
namespace {

struct Lane
{
    SetCache::Shortcut shortcut;
    CacheLevel::Tally* tallies;

    [[gnu::always_inline]] bool hits(Reference reference, std::uint64_t now) const
    {
        if (!shortcut.hits(reference, now)) [[unlikely]]
            return false;
        ++tallies[CacheLevel::indexOf(reference.origin, reference.ops() == Ops::Write)][0];
        return true;
    }
};

/// Both give the first reference from `at` on that is no plain hit. The one at index i comes at `start` + 2i.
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

CacheLevel::CacheLevel(const Geometry& geometry, Bytes longest)
    : m_cache(geometry, longest)
{
}

void CacheLevel::prepare(std::size_t origins, bool isCounted)
{
    if (isCounted && !std::exchange(m_isCounting, true)) {
        m_tallies.clear();
        m_evictions = {};
        m_cache.takeShadowMisses();
    }
    m_tallies.resize(std::max(m_tallies.size(), 2 * origins));
}

bool CacheLevel::hitsTheLongWay(Reference reference, std::uint64_t now)
{
    const Outcome outcome = m_cache.access(reference, now, m_evictions[static_cast<std::size_t>(reference.ops())]);
    Tally& tally = m_tallies[indexOf(reference.origin, reference.ops() == Ops::Write)];
    ++tally[0];
    tally[static_cast<std::size_t>(outcome)] += outcome == Outcome::Hit ? 0 : 1;
    return outcome == Outcome::Hit;
}

void CacheLevel::pass(std::span<const Reference> references, std::vector<Reference>* missed)
{
    const std::uint64_t start = std::exchange(m_clock, m_clock + 2 * references.size());
    for (std::size_t at = 0; at < references.size(); ++at) {
        at = passHits({SetCache::Shortcut(m_cache), m_tallies.data()}, references.data(), at, references.size(), start);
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
        const std::array<Lane, 2> lanes{{{SetCache::Shortcut(forData->m_cache), forData->m_tallies.data()},
                                         {SetCache::Shortcut(forFetches->m_cache), forFetches->m_tallies.data()}}};
        at = passHitsOfTwo(lanes.data(), references.data(), at, references.size(), start);
        if (at < references.size()
            && !(references[at].isFetch() ? forFetches : forData)->hitsTheLongWay(references[at], start + 2 * at))
            missed.push_back(references[at]);
    }
}

MissCounts CacheLevel::countsOf(OriginId origin, bool ofWrites) const
{
    const Tally& tally = m_tallies[indexOf(origin, ofWrites)];
    return {tally[0], tally[1], tally[2], tally[3]};
}

} // namespace cachescope
