// FIFO: evict the oldest insertion. A larger cache can miss more (Belady, Nelson and Shedler, 1969). Until keys
// are removed no queue is needed: a key is resident while it and all that was inserted after it fit the capacity.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/branchless.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/key_queues.h"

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
        using branchless::allIf;
        const Sum at = m_insertedAt[id];
        // As much as possible is computed before m_inserted is read, since its value depends on the access before.
        const std::uint64_t staysUntil = (std::min<std::uint64_t>(at, ~m_capacity) + m_capacity) & allIf(at != 0);
        const std::uint64_t weight = m_weights(id);
        const bool misses = m_inserted > staysUntil;
        const std::uint64_t enters = allIf(misses) & allIf(weight <= m_capacity);
        m_insertedAt[id] = static_cast<Sum>(at ^ ((at ^ m_inserted) & enters));
        m_inserted += weight & enters;
        return !misses;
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
    std::uint64_t m_inserted = 1;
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
