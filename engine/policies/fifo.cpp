// FIFO: evict the oldest insertion. A larger cache can miss more (Belady, Nelson and Shedler, 1969). Until keys
// are removed no queue is needed: a key is resident while it and all that was inserted after it fit the capacity.

#include "engine/policies/evicting_cache.h"
#include "engine/policies/factories.h"
#include "engine/policies/key_queues.h"

namespace cachescope {
namespace {

template <typename Weights>
class Fifo
{
public:
    explicit Fifo(const CacheSetup& setup)
        : m_weights(setup)
        , m_capacity(setup.capacity.amount)
        , m_insertedAt(setup.keyCount())
    {
    }

    bool access(KeyId id)
    {
        const Sum at = m_insertedAt[id];
        const bool hit = (at != 0) & (m_inserted - at <= m_capacity);
        const Sum enters = Sum{0} - static_cast<Sum>(!hit & (m_weights(id) <= m_capacity));
        m_insertedAt[id] = at ^ ((at ^ m_inserted) & enters);
        m_inserted += static_cast<Sum>(m_weights(id)) & enters;
        return hit;
    }

    void prefetch(KeyId id) const
    {
        m_insertedAt.prefetch(id);
        m_weights.prefetch(id);
    }

private:
    using Sum = typename Weights::Sum;

    Weights m_weights;
    std::uint64_t m_capacity;
    /// The weight inserted so far, plus one so that 0 can mean "never".
    Sum m_inserted = 1;
    Column<Sum> m_insertedAt;
};

struct InsertionOrder : LinkedQueue
{
    using LinkedQueue::LinkedQueue;

    bool touch(KeyId id) const { return contains(id); }
    void insert(KeyId id) { push(id); }
    KeyId nextVictim() const { return front(); }
    void evict(KeyId id) { remove(id); }
};

} // namespace

std::unique_ptr<Simulator> policies::fifo(const CacheSetup& setup)
{
    return makeWeighted<Fifo, CacheWith<InsertionOrder>::Type>(setup);
}

} // namespace cachescope
