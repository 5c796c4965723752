#include "engine/features/programs/diagnosis/line_watch.h"

namespace cachescope {
namespace {

/// A stream prefetcher follows this many streams, and lines whose loads are this close in time are in one loop.
constexpr std::uint32_t recentLoads = 32;
/// A stride prefetcher follows no longer step.
constexpr std::uint64_t longestPrefetchedStep = 2048;

} // namespace

LineWatch::LineWatch(const Geometry& geometry, const ByteMasks& masks)
    : m_geometry(geometry)
    , m_masks(masks)
    , m_tags(geometry.lines())
    , m_ways(geometry.lines())
{
}

void LineWatch::addAccessor(SiteId site, PlaceId place)
{
    m_accessors.push_back({site});
    if (site == m_sites.size())
        m_sites.push_back({place});
    m_latestLoads.resize(std::max(m_latestLoads.size(), static_cast<std::size_t>(place) + 1));
}

void LineWatch::watch(std::span<const Reference> references, const std::uint8_t* keepsStep,
                      const std::uint8_t* levelsMissed)
{
    const ByteMasks masks = m_masks;
    const std::uint64_t* tags = m_tags.data();
    Way* ways = m_ways.data();
    std::uint64_t uses = m_uses;
    for (std::size_t at = 0; at < references.size(); ++at) {
        const Reference reference = references[at];
        WatchedAccessor& accessor = m_accessors[reference.origin];
        Fate fate;
        masks.forEachLine(reference, [&](std::uint64_t line, ByteMask mask) {
            if (tags[accessor.way] != line + 1)
                accessor.way = find(line, mask, accessor.site, fate);
            Way& way = ways[accessor.way];
            way.touched |= mask;
            way.lastUse = ++uses;
            accessor.lastLoader = way.loader;
        });
        if (!fate.misses)
            continue;
        LineEvidence& evidence = m_sites[accessor.site].evidence;
        const auto step =
            static_cast<AddressStep>(reference.address - std::exchange(evidence.lastMissAddress, reference.address));
        // An accumulator stands still between its misses, which are regular all the same.
        const bool isUsualStep = step == evidence.missSteps.leader() && lengthOf(step) == m_geometry.line.count();
        evidence.missSteps.vote(step);
        const bool followsStride = (keepsStep[at] != 0 || isUsualStep) && lengthOf(step) <= longestPrefetchedStep;
        ++evidence.misses[levelsMissed[at]];
        evidence.prefetched[levelsMissed[at]] += fate.followsStream || followsStride ? 1 : 0;
    }
    m_uses = uses;
}

std::uint32_t LineWatch::find(std::uint64_t line, ByteMask mask, SiteId site, Fate& fate)
{
    const std::uint64_t sets = m_geometry.sets;
    const auto first =
        static_cast<std::uint32_t>((std::has_single_bit(sets) ? line & (sets - 1) : line % sets) * m_geometry.ways);
    const std::uint32_t end = first + m_geometry.ways;
    for (std::uint32_t way = first; way < end; ++way) {
        if (m_tags[way] == line + 1)
            return way;
    }
    // With the way's number in the low bits, finding the oldest needs no branch.
    std::uint64_t oldest = UINT64_MAX;
    for (std::uint32_t way = first; way < end; ++way)
        oldest = std::min(oldest, m_ways[way].lastUse * Geometry::mostWays + (way - first));
    const auto victim = static_cast<std::uint32_t>(first + oldest % Geometry::mostWays);
    evict(m_ways[victim]);
    const KeyId id = m_numbers.idOf(line);
    m_stays.growTo(m_numbers.size() + 1);
    noteLoad(id, mask, m_sites[site], fate);
    m_tags[victim] = line + 1;
    m_ways[victim] = {0, 0, id, site};
    return victim;
}

void LineWatch::evict(const Way& way)
{
    if (way.id == 0)
        return;
    m_stays[way.id].touched = way.touched;
    if (way.loader != noSite)
        m_sites[way.loader].evidence.usedBytes += m_masks.bytesIn(way.touched).count();
}

void LineWatch::noteLoad(KeyId id, ByteMask mask, WatchedSite& site, Fate& fate)
{
    Stay& stay = m_stays[id];
    LineEvidence& evidence = site.evidence;
    ++evidence.loads;
    if (stay.loadedAt != 0) {
        if (stay.loader == site.place || isRecent(m_latestLoads[static_cast<std::size_t>(stay.loader)])) {
            ++evidence.ownReloads;
            evidence.returnsForOtherBytes += (stay.touched & mask) == 0 ? 1 : 0;
        } else {
            ++evidence.otherReloads;
            evidence.otherLoop.vote(stay.loader);
        }
    }
    // Only lines of one group have neighbouring ids. With lines of 64 bytes that is a page, which no stream leaves.
    const KeyId inGroup = id % LineNumbers::groupSize;
    fate.misses = true;
    fate.followsStream = (inGroup > 0 && isRecent(m_stays[id - 1].loadedAt))
                         || (inGroup + 1 < LineNumbers::groupSize && isRecent(m_stays[id + 1].loadedAt));
    m_now = std::max<LoadTime>(m_now + 1, 1);
    stay = {0, site.place, m_now};
    m_latestLoads[static_cast<std::size_t>(site.place)] = m_now;
}

bool LineWatch::isRecent(LoadTime time) const
{
    return time != 0 && m_now - time < recentLoads;
}

void LineWatch::startCounting()
{
    for (Way& way : m_ways)
        way.loader = noSite;
    for (WatchedSite& site : m_sites)
        site.evidence = {};
}

void LineWatch::finish()
{
    for (Way& way : m_ways)
        evict(std::exchange(way, {}));
}

} // namespace cachescope
