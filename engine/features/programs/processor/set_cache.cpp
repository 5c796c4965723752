#include "engine/features/programs/processor/set_cache.h"

#include <numeric>

namespace cachescope {
namespace {

/// A small cache, which takes nearly all references, gets many more buckets than lines, so that chains are rare.
std::size_t bucketsFor(std::uint64_t lines)
{
    return std::bit_ceil(std::max<std::uint64_t>(std::min<std::uint64_t>(16 * lines, 1U << 16U), lines));
}

} // namespace

SetCache::SetCache(const Geometry& geometry, Bytes longest)
    : m_geometry(geometry)
    , m_spanner(geometry.line, longest)
    , m_buckets(bucketsFor(geometry.lines()))
    , m_bucketShift(64 - static_cast<unsigned>(std::countr_zero(m_buckets.size())))
    , m_ways(geometry.lines())
{
}

Outcome SetCache::access(Reference reference, std::uint64_t now, Evictions& evictions)
{
    const std::uint64_t line = m_spanner.firstLine(reference);
    const std::uint64_t shadowMisses = m_shadowMisses;
    const Outcome first = touch(line, reference.writes(), now, evictions);
    if (!m_spanner.reachesNext(reference))
        return first;
    const Outcome second = touch(line + 1, reference.writes(), now + 1, evictions);
    m_shadowMisses = std::min(m_shadowMisses, shadowMisses + 1);
    return first == Outcome::Hit ? second : first;
}

Outcome SetCache::touch(std::uint64_t line, bool writes, std::uint64_t now, Evictions& evictions)
{
    NodeId id = m_buckets[bucketOf(line)];
    while (id != 0 && m_nodes[id].line != line)
        id = m_nodes[id].nextInBucket;
    const std::uint32_t residence = m_nodes[id].residence;
    Outcome outcome = (residence & InSet) != 0 ? Outcome::Hit : Outcome::Conflict;
    if (id == 0) {
        outcome = markSeen(line) ? Outcome::Capacity : Outcome::Compulsory;
        id = addNode(line);
    }
    if ((residence & InShadow) == 0)
        makeRoomInShadow();
    if ((residence & InSet) == 0)
        enterSet(id, evictions);
    m_nodes[id].residence = InBoth;
    m_nodes[id].lastUses[writes ? 1 : 0] = now;
    return outcome;
}

void SetCache::makeRoomInShadow()
{
    ++m_shadowMisses;
    if (m_shadowLines < m_geometry.lines()) {
        ++m_shadowLines;
        return;
    }
    while (true) {
        if (m_nextCandidate == m_candidates.size())
            listCandidates();
        const Candidate candidate = m_candidates[m_nextCandidate++];
        if (m_nodes[candidate.id].lastUse() == candidate.lastUse)
            return leave(candidate.id, InShadow);
    }
}

/// Lists the shadow's lines, oldest first. Each is used or evicted before the next call, so the cost per reference is
/// constant.
void SetCache::listCandidates()
{
    m_candidates.resize(m_nodes.size());
    std::size_t count = 0;
    std::uint64_t oldest = UINT64_MAX;
    std::uint64_t newest = 0;
    for (NodeId id = 1; id < m_nodes.size(); ++id) {
        const std::uint64_t lastUse = m_nodes[id].lastUse();
        m_candidates[count] = {lastUse, id};
        if ((m_nodes[id].residence & InShadow) != 0) {
            ++count;
            oldest = std::min(oldest, lastUse);
            newest = std::max(newest, lastUse);
        }
    }
    m_candidates.resize(count);
    m_sorting.resize(count);
    m_nextCandidate = 0;
    // A radix sort, since the branches of a comparing one would cost more than all the rest of a miss.
    for (unsigned shift = 0; shift < static_cast<unsigned>(std::bit_width(newest - oldest)); shift += 8) {
        const auto digitOf = [=](const Candidate& candidate) { return (candidate.lastUse - oldest) >> shift & 255U; };
        std::array<std::uint32_t, 256> starts{};
        for (const Candidate& candidate : m_candidates)
            ++starts[digitOf(candidate)];
        std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
        for (const Candidate& candidate : m_candidates)
            m_sorting[starts[digitOf(candidate)]++] = candidate;
        m_candidates.swap(m_sorting);
    }
}

void SetCache::enterSet(NodeId id, Evictions& evictions)
{
    Node* nodes = m_nodes.data();
    NodeId* ways = m_ways.data() + nodes[id].line % m_geometry.sets * m_geometry.ways;
    // The way's number is kept in the low bits of the time, so that finding the oldest needs no branch. An empty way
    // holds node 0, last used at time 0, and so is filled first.
    std::uint64_t oldest = UINT64_MAX;
    for (std::uint32_t way = 0; way < m_geometry.ways; ++way)
        oldest = std::min(oldest, nodes[ways[way]].lastUse() * Geometry::mostWays + way);
    if (const NodeId victim = std::exchange(ways[oldest % Geometry::mostWays], id)) {
        ++evictions.all;
        evictions.dirty += nodes[victim].lastUses[1] != 0 ? 1 : 0;
        nodes[victim].lastUses = {nodes[victim].lastUse(), 0};
        leave(victim, InSet);
    }
}

SetCache::NodeId SetCache::addNode(std::uint64_t line)
{
    NodeId id = m_spareNodes;
    if (id != 0) {
        m_spareNodes = m_nodes[id].nextInBucket;
    } else {
        id = static_cast<NodeId>(m_nodes.size());
        m_nodes.growTo(id + 1);
    }
    m_nodes[id] = {line, {}, std::exchange(m_buckets[bucketOf(line)], id), 0};
    return id;
}

void SetCache::leave(NodeId id, Residence residence)
{
    Node& node = m_nodes[id];
    node.residence ^= residence;
    if (node.residence != 0)
        return;
    NodeId* link = &m_buckets[bucketOf(node.line)];
    while (*link != id)
        link = &m_nodes[*link].nextInBucket;
    *link = std::exchange(node.nextInBucket, std::exchange(m_spareNodes, id));
}

/// Returns whether the line had been seen before.
bool SetCache::markSeen(std::uint64_t line)
{
    const KeyId id = m_numbers.idOf(line);
    m_seen.growTo(m_numbers.size() / 64);
    const std::uint64_t bit = std::uint64_t{1} << id % 64;
    return (std::exchange(m_seen[id / 64], m_seen[id / 64] | bit) & bit) != 0;
}

} // namespace cachescope
