// CLOCK: FIFO in which a key that was hit goes round once more (Corbató, "A Paging Experiment with the Multics
// System", 1968).

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/key_queues.h"
#include "engine/policies/structures/reference_bits.h"

namespace cachescope {
namespace {

template <typename Queue>
class Clock : public ReferenceBits
{
public:
    explicit Clock(const CacheSetup& setup)
        : ReferenceBits(setup)
        , m_queue(setup)
    {
    }

    void insert(KeyId id)
    {
        admit(id);
        m_queue.push(id);
    }

    KeyId nextVictim()
    {
        while (true) {
            prefetch(m_queue.upcoming());
            if (!survivesHand(m_queue.front()))
                return m_queue.front();
            m_queue.push(m_queue.pop());
        }
    }

    void evict(KeyId) { dismiss(m_queue.pop()); }

    bool isRoutine(KeyId id) const requires std::same_as<Queue, RingQueue>
    {
        return hitsOrReplaces(id, m_queue.front());
    }

    bool accessRoutinely(KeyId id)
    {
        const bool hit = touchOrReplace(id, m_queue.front());
        m_queue.shiftIf(!hit, id);
        return hit;
    }

    void remove(KeyId id)
    {
        dismiss(id);
        m_queue.remove(id);
    }

private:
    Queue m_queue;
};

} // namespace

std::unique_ptr<Simulator> policies::clock(const CacheSetup& setup)
{
    return makeEvicting<Clock<RingQueue>, Clock<LinkedQueue>>(setup);
}

} // namespace cachescope
