// Random replacement: evict a uniformly chosen key. It is the baseline that knows nothing (Belady, 1966).

#include "engine/core/hashing.h"
#include "engine/policies/evicting_cache.h"
#include "engine/policies/factories.h"
#include "engine/policies/resident_set.h"

namespace cachescope {
namespace {

class Random
{
public:
    explicit Random(const CacheSetup& setup)
        : m_random(setup.seed)
        , m_isResident(setup.keyCount())
        , m_residents(setup.mostResident())
    {
    }

    bool touch(KeyId id) const { return m_isResident[id]; }
    void prefetch(KeyId id) const { m_isResident.prefetch(id); }

    void insert(KeyId id)
    {
        m_isResident[id] = true;
        m_residents[m_count++] = id;
    }

    KeyId evict()
    {
        KeyId& slot = m_residents[m_random.below(m_count)];
        const KeyId victim = slot;
        slot = m_residents[--m_count];
        m_isResident[victim] = false;
        return victim;
    }

private:
    SeededRandom m_random;
    Column<bool> m_isResident;
    Column<KeyId> m_residents;
    std::size_t m_count = 0;
};

/// It knows each key's slot, which takes four times the memory.
class RandomWithRemoval : public ResidentSet
{
public:
    explicit RandomWithRemoval(const CacheSetup& setup)
        : ResidentSet(setup)
        , m_random(setup.seed)
    {
    }

    bool touch(KeyId id) const { return contains(id); }

    KeyId evict()
    {
        const KeyId victim = (*this)[m_random.below(size())];
        remove(victim);
        return victim;
    }

private:
    SeededRandom m_random;
};

} // namespace

std::unique_ptr<Simulator> policies::random(const CacheSetup& setup)
{
    return makeEvicting<Random, RandomWithRemoval>(setup);
}

} // namespace cachescope
