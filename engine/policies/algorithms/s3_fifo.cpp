// S3-FIFO (Yang et al., SOSP 2023): most keys are used once, so new ones pass through a small queue and reach the main
// one only after two hits there, or by returning while a ghost queue still knows them. Hits in the main queue buy up
// to three more rounds. The details follow the authors' S3FIFO.c in libCacheSim.
//
// QD-LP-FIFO (Yang et al., HotOS 2023), from which it grew, is the same with one hit in place of two.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/branchless.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/key_queues.h"

namespace cachescope {
namespace {

/// Evicted keys, oldest first. A key that returns to the cache leaves a stale entry behind, since unlinking it would
/// cost two misses in the CPU's cache.
class GhostQueue
{
public:
    explicit GhostQueue(std::size_t mostGhosts, std::size_t keyCount)
        : m_entries(2 * mostGhosts + 2)
        , m_most(2 * mostGhosts + 2)
        , m_stale(keyCount)
    {
    }

    void push(KeyId id)
    {
        if (m_entries.size() == m_most)
            dropStale();
        m_entries.push(id);
    }

    KeyId pop()
    {
        while (true) {
            m_stale.prefetch(m_entries.upcoming());
            if (const KeyId id = m_entries.pop(); !isStale(id))
                return id;
        }
    }

    void remove(KeyId id)
    {
        if (++m_stale[id] == std::numeric_limits<std::uint8_t>::max())
            dropStale();
    }

    KeyId front() const { return m_entries.front(); }
    bool isFrontLive() const
    {
        m_stale.prefetch(m_entries.upcoming());
        return m_stale[front()] == 0;
    }
    void shiftIf(bool does, KeyId id) { m_entries.shiftIf(does, id); }

private:
    void dropStale()
    {
        for (std::size_t left = m_entries.size(); left > 0; --left) {
            if (const KeyId old = m_entries.pop(); !isStale(old))
                m_entries.push(old);
        }
    }

    /// Whether an entry just popped is stale; if so, it is taken off the key's count. A count is enough, since a key's
    /// stale entries come before its live one.
    bool isStale(KeyId id)
    {
        const bool is = m_stale[id] > 0;
        m_stale[id] = static_cast<std::uint8_t>(m_stale[id] - (is ? 1 : 0));
        return is;
    }

    Ring<KeyId> m_entries;
    std::size_t m_most;
    Column<std::uint8_t> m_stale;
};

template <typename Weights, typename Queue>
class S3Fifo
{
public:
    explicit S3Fifo(const CacheSetup& setup)
        : m_weights(setup)
        , m_states(setup.keyCount())
        , m_small(setup)
        , m_main(setup)
        , m_ghosts(setup.capacity.unit == Unit::Items ? std::min<std::size_t>(setup.share("ghost"), setup.keyCount())
                                                      : setup.keyCount(),
                   setup.keyCount())
        , m_mainShare(setup.capacity.amount - setup.share("small"))
        , m_ghostShare(setup.share("ghost"))
        // Sampling shrinks the cache but not the objects, so the size limit is taken from the unsampled capacity.
        , m_heaviest(std::max<std::uint64_t>(
              1, partOf(setup.excerpt.sampling().grow(setup.capacity.amount), setup.parameters["small"])))
        , m_promoted(static_cast<State>(Resident + setup.count("promote")))
    {
    }

    bool touch(KeyId id)
    {
        const State state = m_states[id];
        if (state >= Resident)
            m_states[id] = static_cast<State>(std::min<int>(state + 1, ThreeHits));
        return state >= Resident;
    }

    bool refuses(KeyId id, bool) const { return m_weights(id) > m_heaviest; }

    void prepareFor(KeyId id)
    {
        m_returns = m_states[id] == Ghost;
        if (m_returns) {
            m_ghosts.remove(id);
            forgetGhost(id);
        }
    }

    void insert(KeyId id)
    {
        m_states[id] = Resident;
        (m_returns ? m_main : m_small).push(id);
        m_inMain += m_returns ? m_weights(id) : 0;
    }

    KeyId nextVictim()
    {
        // Promotions do not end the search, even if they overfill the main queue.
        for (const bool inSmall = m_inMain <= m_mainShare; inSmall && !m_small.empty(); m_main.push(m_small.pop())) {
            m_states.prefetch(m_small.upcoming());
            if (m_states[m_small.front()] < m_promoted)
                return m_small.front();
            m_states[m_small.front()] = Resident;
            m_inMain += m_weights(m_small.front());
        }
        for (;; m_main.push(m_main.pop())) {
            m_states.prefetch(m_main.upcoming());
            State& state = m_states[m_main.front()];
            if (state == Resident)
                return m_main.front();
            state = static_cast<State>(state - 1);
        }
    }

    void evict(KeyId id)
    {
        if (m_small.empty() || m_small.front() != id) {
            m_states[m_main.pop()] = Absent;
            m_inMain -= m_weights(id);
            return;
        }
        m_states[m_small.pop()] = Ghost;
        m_ghosts.push(id);
        m_inGhosts += m_weights(id);
        while (m_inGhosts > m_ghostShare)
            forgetGhost(m_ghosts.pop());
    }

    bool isRoutine(KeyId id) const requires std::same_as<Queue, RingQueue>
    {
        if (m_small.empty() || m_inGhosts != m_ghostShare || m_inGhosts == 0)
            return false;
        const bool smallGivesOne = branchless::both(m_inMain <= m_mainShare, m_states[m_small.front()] < m_promoted);
        const bool ghostsShift = branchless::both(m_states[id] == Absent, m_ghosts.isFrontLive());
        return branchless::either(contains(id), branchless::both(smallGivesOne, ghostsShift));
    }

    bool accessRoutinely(KeyId id)
    {
        static constexpr std::array afterUse{Resident, Resident, OneHit, TwoHits, ThreeHits, ThreeHits};
        const State state = m_states[id];
        const bool hit = state >= Resident;
        const KeyId victim = m_small.front();
        m_states[branchless::choose(hit, id, victim)] = Ghost;
        m_states[branchless::choose(hit, id, m_ghosts.front())] = Absent;
        m_states[id] = afterUse[state];
        m_ghosts.shiftIf(!hit, victim);
        m_small.shiftIf(!hit, id);
        return hit;
    }

    bool contains(KeyId id) const { return m_states[id] >= Resident; }
    void prefetch(KeyId id) const { m_states.prefetch(id); }

    void remove(KeyId id)
    {
        m_inMain -= m_small.contains(id) ? 0 : m_weights(id);
        (m_small.contains(id) ? m_small : m_main).remove(id);
        m_states[id] = Absent;
    }

private:
    enum State : std::uint8_t { Absent, Ghost, Resident, OneHit, TwoHits, ThreeHits };

    void forgetGhost(KeyId id)
    {
        m_states[id] = Absent;
        m_inGhosts -= m_weights(id);
    }

    Weights m_weights;
    Column<State> m_states;
    Queue m_small;
    Queue m_main;
    GhostQueue m_ghosts;
    std::uint64_t m_mainShare;
    std::uint64_t m_ghostShare;
    /// The weight of the heaviest object that is admitted: the size of the small queue.
    std::uint64_t m_heaviest;
    State m_promoted;
    std::uint64_t m_inMain = 0;
    std::uint64_t m_inGhosts = 0;
    bool m_returns = false;
};

template <typename Weights>
using S3FifoInRings = S3Fifo<Weights, RingQueue>;
template <typename Weights>
using S3FifoInLists = S3Fifo<Weights, LinkedQueue>;

} // namespace

std::unique_ptr<Simulator> policies::s3Fifo(const CacheSetup& setup)
{
    return makeWeighing<S3FifoInRings, S3FifoInLists>(setup);
}

std::unique_ptr<Simulator> policies::qdlp(const CacheSetup& setup)
{
    const std::array<PolicyParameter, 3> declared{{{"small", ""}, {"ghost", ""}, {"promote", ""}}};
    const std::array<double, 3> values{setup.parameters["small"], setup.parameters["ghost"], 1};
    CacheSetup withOneHit = setup;
    withOneHit.parameters = {declared, values};
    return s3Fifo(withOneHit);
}

} // namespace cachescope
