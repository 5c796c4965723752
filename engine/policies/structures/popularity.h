#pragma once

#include "engine/policies/simulator.h"
#include "engine/policies/structures/frequency_sketch.h"

namespace cachescope {

/// TinyLFU's estimate of how often each key was used lately.
class Popularity
{
public:
    explicit Popularity(const CacheSetup& setup)
        : m_sizes(setup.capacity.unit == Unit::Bytes ? setup.excerpt.sizes.get() : nullptr)
        , m_capacity(setup.capacity.amount)
        , m_entries(m_sizes ? 1 : setup.mostResident())
        , m_sketch(m_entries)
        , m_ordinals(setup.keyCount())
    {
    }

    void add(KeyId id)
    {
        if (m_ordinals[id] == 0) {
            m_ordinals[id] = ++m_seen;
            if (m_sizes)
                growFor((*m_sizes)[id]);
        }
        m_sketch.add(m_ordinals[id]);
    }

    /// Whether `candidate` is more popular than `victim`. On a tie the victim stays.
    bool admits(KeyId candidate, KeyId victim) const
    {
        return m_sketch.estimate(m_ordinals[candidate]) > m_sketch.estimate(m_ordinals[victim]);
    }

    /// The number of keys that the sketch is sized for.
    std::size_t entries() const { return m_entries; }
    void prefetch(KeyId id) const { m_ordinals.prefetch(id); }

private:
    /// In bytes, the number of keys that fit is not known beforehand. As in Caffeine, an empty sketch of twice the size
    /// replaces the old one when the cache, at the mean object size so far, could hold more keys than it is sized for.
    void growFor(std::uint64_t size)
    {
        m_seenBytes += size;
        const bool meanObjectsExceed = __uint128_t{m_seen} * m_capacity > __uint128_t{m_entries} * m_seenBytes;
        if (m_seen > m_entries && meanObjectsExceed)
            m_sketch = FrequencySketch(m_entries *= 2);
    }

    const ObjectSizes* m_sizes;
    std::uint64_t m_capacity;
    std::size_t m_entries;
    FrequencySketch m_sketch;
    /// The sketch hashes a key's order of first use in this simulation, not its id, so that a selected range gives the
    /// same result as reading only that range with --skip.
    Column<std::uint32_t> m_ordinals;
    std::uint32_t m_seen = 0;
    std::uint64_t m_seenBytes = 0;
};

} // namespace cachescope
