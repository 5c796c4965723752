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

    /// A tie goes to the victim.
    bool admits(KeyId candidate, KeyId victim) const
    {
        return m_sketch.estimate(m_ordinals[candidate]) > m_sketch.estimate(m_ordinals[victim]);
    }

    /// The keys that the sketch is made for.
    std::size_t entries() const { return m_entries; }
    void prefetch(KeyId id) const { m_ordinals.prefetch(id); }

private:
    /// As in Caffeine, a cache of bytes starts a new sketch when it outgrows the old one.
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
    /// Keys are hashed by their order of first use here, so a selection gives the same result as --skip.
    Column<std::uint32_t> m_ordinals;
    std::uint32_t m_seen = 0;
    std::uint64_t m_seenBytes = 0;
};

} // namespace cachescope
