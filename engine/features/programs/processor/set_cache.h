#pragma once

#include "engine/features/programs/processor/line_numbers.h"
#include "engine/features/programs/processor/line_rules.h"

namespace cachescope {

enum class Outcome : std::uint8_t { Hit, Compulsory, Capacity, Conflict };

/// A set-associative LRU cache, and beside it the fully associative "shadow" that tells the classes of misses apart. A
/// line that is in either has one node, with the time of its last use. A hit in both, the usual case, is then one
/// look-up and one store: the order of use is worked out only when a victim is needed.
class SetCache
{
public:
    struct Evictions
    {
        std::uint64_t all = 0;
        std::uint64_t dirty = 0;
    };

    SetCache(const Geometry& geometry, Bytes longest);

    class Shortcut;

    /// `now` must rise by 2 with each reference, which may touch two lines. Adds what it evicts to `evictions`.
    Outcome access(Reference reference, std::uint64_t now, Evictions& evictions);

    /// The shadow's misses since the last call.
    std::uint64_t takeShadowMisses() { return std::exchange(m_shadowMisses, 0); }

private:
    /// 0 means no node.
    using NodeId = std::uint32_t;
    enum Residence : std::uint8_t { InSet = 1, InShadow = 2, InBoth = 3 };

    struct Node
    {
        std::uint64_t line;
        /// The times of the last read and the last write. The latter is 0 while the line is clean.
        std::array<std::uint64_t, 2> lastUses;
        NodeId nextInBucket;
        std::uint32_t residence;

        std::uint64_t lastUse() const { return std::max(lastUses[0], lastUses[1]); }
    };

    struct Candidate
    {
        std::uint64_t lastUse;
        NodeId id;
    };

    std::size_t bucketOf(std::uint64_t line) const { return line * goldenRatioBits >> m_bucketShift; }

    Outcome touch(std::uint64_t line, bool writes, std::uint64_t now, Evictions& evictions);
    NodeId addNode(std::uint64_t line);
    void leave(NodeId id, Residence residence);
    void enterSet(NodeId id, Evictions& evictions);
    void makeRoomInShadow();
    void listCandidates();
    bool markSeen(std::uint64_t line);

    Geometry m_geometry;
    LineSpanner m_spanner;
    Column<Node> m_nodes{1};
    Column<NodeId> m_buckets;
    unsigned m_bucketShift;
    Column<NodeId> m_ways;
    NodeId m_spareNodes = 0;

    std::uint64_t m_shadowLines = 0;
    std::uint64_t m_shadowMisses = 0;
    /// The shadow's lines at some moment, oldest first. The first that has not been used since is the victim.
    std::vector<Candidate> m_candidates;
    std::vector<Candidate> m_sorting;
    std::size_t m_nextCandidate = 0;

    LineNumbers m_numbers;
    Column<std::uint64_t> m_seen;
};

/// The fast path for a reference within one line that hits in both the set and the shadow. It is valid until the next
/// access().
class SetCache::Shortcut
{
public:
    explicit Shortcut(SetCache& cache)
        : m_nodes(cache.m_nodes.data())
        , m_buckets(cache.m_buckets.data())
        , m_bucketShift(cache.m_bucketShift)
        , m_spanner(cache.m_spanner)
    {
    }

    /// False if nothing was done, and access() is needed.
    bool hits(Reference reference, std::uint64_t now) const
    {
        const std::uint64_t line = m_spanner.firstLine(reference);
        Node& node = m_nodes[m_buckets[line * goldenRatioBits >> m_bucketShift]];
        if (node.line != line || node.residence != InBoth || m_spanner.reachesNext(reference)) [[unlikely]]
            return false;
        node.lastUses[reference.writes() ? 1 : 0] = now;
        return true;
    }

private:
    Node* m_nodes;
    const NodeId* m_buckets;
    unsigned m_bucketShift;
    LineSpanner m_spanner;
};

} // namespace cachescope
