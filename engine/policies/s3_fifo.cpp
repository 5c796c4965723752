// S3-FIFO (Yang et al., SOSP 2023): most keys are used once, so new ones pass through a small queue and reach the main
// one only after two hits there, or by returning while a ghost queue still knows them. Hits in the main queue buy up
// to three more rounds. The details follow the authors' S3FIFO.c in libCacheSim.

#include "engine/policies/factories.h"
#include "engine/policies/key_queues.h"

namespace cachescope {
namespace {

template <typename Weights, typename Queue>
class S3Fifo
{
public:
    explicit S3Fifo(const CacheSetup& setup)
        : m_weights(setup)
        , m_states(setup.keyCount())
        , m_small(setup)
        , m_main(setup)
        , m_ghosts(setup.keyCount())
        , m_capacity(setup.capacity.amount)
        , m_mainShare(m_capacity - m_capacity / 10)
        , m_ghostShare(m_mainShare - (m_capacity % 10 == 0 ? 0 : 1))
        // Sampling shrinks the cache but not the objects, so this goes by the real cache.
        , m_heaviest(std::clamp<std::uint64_t>(setup.excerpt.sampling().grow(m_capacity) / 10, 1, m_capacity))
        , m_free(m_capacity)
    {
    }

    bool access(KeyId id)
    {
        const State state = m_states[id];
        if (state >= Resident) {
            m_states[id] = static_cast<State>(std::min<int>(state + 1, ThreeHits));
            return true;
        }
        const std::uint64_t weight = m_weights(id);
        if (weight > m_heaviest)
            return false;
        if (state == Ghost)
            forgetGhost(id);
        while (m_free < weight) {
            if (m_small.empty() || m_capacity - m_free - m_inSmall > m_mainShare)
                advanceMain();
            else
                evictFromSmall();
        }
        m_free -= weight;
        m_states[id] = Resident;
        if (state == Ghost) {
            m_main.push(id);
        } else {
            m_small.push(id);
            m_inSmall += weight;
        }
        return false;
    }

    bool contains(KeyId id) const { return m_states[id] >= Resident; }

    void remove(KeyId id)
    {
        m_inSmall -= m_small.contains(id) ? m_weights(id) : 0;
        (m_small.contains(id) ? m_small : m_main).remove(id);
        m_states[id] = Absent;
        m_free += m_weights(id);
    }

    void prefetch(KeyId id) const
    {
        m_states.prefetch(id);
        m_weights.prefetch(id);
    }

private:
    enum State : std::uint8_t { Absent, Ghost, Resident, OneHit, TwoHits, ThreeHits };

    /// Promotions do not end the search, even if they overfill the main queue.
    void evictFromSmall()
    {
        while (!m_small.empty()) {
            m_ghosts.prefetch(m_small.upcoming());
            const KeyId id = m_small.pop();
            const std::uint64_t weight = m_weights(id);
            m_inSmall -= weight;
            if (m_states[id] >= TwoHits) {
                m_states[id] = Resident;
                m_main.push(id);
                continue;
            }
            m_free += weight;
            m_states[id] = Ghost;
            m_ghosts.pushNewest(Listed::Yes, id);
            m_inGhosts += weight;
            while (m_inGhosts > m_ghostShare)
                forgetGhost(m_ghosts.oldest(Listed::Yes));
            return;
        }
    }

    void advanceMain()
    {
        m_states.prefetch(m_main.upcoming());
        const KeyId id = m_main.pop();
        if (m_states[id] == Resident) {
            m_states[id] = Absent;
            m_free += m_weights(id);
        } else {
            m_states[id] = static_cast<State>(m_states[id] - 1);
            m_main.push(id);
        }
    }

    void forgetGhost(KeyId id)
    {
        m_ghosts.remove(id);
        m_states[id] = Absent;
        m_inGhosts -= m_weights(id);
    }

    Weights m_weights;
    Column<State> m_states;
    Queue m_small;
    Queue m_main;
    IdLists<Listed> m_ghosts;
    std::uint64_t m_capacity;
    std::uint64_t m_mainShare;
    std::uint64_t m_ghostShare;
    /// What is larger than the small queue is never cached.
    std::uint64_t m_heaviest;
    std::uint64_t m_free;
    std::uint64_t m_inSmall = 0;
    std::uint64_t m_inGhosts = 0;
};

template <typename Weights>
using S3FifoInRings = S3Fifo<Weights, RingQueue>;
template <typename Weights>
using S3FifoInLists = S3Fifo<Weights, LinkedQueue>;

} // namespace

std::unique_ptr<Simulator> policies::s3Fifo(const CacheSetup& setup)
{
    return makeWeighted<S3FifoInRings, S3FifoInLists>(setup);
}

} // namespace cachescope
