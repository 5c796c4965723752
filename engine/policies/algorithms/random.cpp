// Random replacement: evict a uniformly chosen key. It is the baseline that knows nothing (Belady, 1966).

#include "engine/core/hashing.h"
#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/resident_set.h"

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

    KeyId nextVictim() { return m_residents[m_drawn = m_random.below(m_count)]; }

    void evict(KeyId victim)
    {
        m_residents[m_drawn] = m_residents[--m_count];
        m_isResident[victim] = false;
    }

private:
    SeededRandom m_random;
    Column<bool> m_isResident;
    Column<KeyId> m_residents;
    std::size_t m_count = 0;
    std::size_t m_drawn = 0;
};

/// The form that can remove a key. It tracks each key's slot, which takes four bytes a key instead of one.
class RandomWithRemoval : public ResidentSet<>
{
public:
    explicit RandomWithRemoval(const CacheSetup& setup)
        : ResidentSet(setup)
        , m_random(setup.seed)
    {
    }

    bool touch(KeyId id) const { return contains(id); }

    void insert(KeyId id) { add({id}); }
    KeyId nextVictim() { return (*this)[m_random.below(size())].id; }
    void evict(KeyId id) { remove(id); }

private:
    SeededRandom m_random;
};

} // namespace

std::unique_ptr<Simulator> policies::random(const CacheSetup& setup)
{
    return makeEvicting<Random, RandomWithRemoval>(setup);
}

} // namespace cachescope
