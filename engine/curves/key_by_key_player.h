#pragma once

#include "engine/curves/miss_curve.h"
#include "engine/policies/algorithms/admission.h"

namespace cachescope {

/// Plays a plain trace through a policy one key at a time, and tallies the objects that are written into the cache.
class KeyByKeyPlayer : public Simulator
{
public:
    KeyByKeyPlayer(const Policy& policy, CacheSetup setup)
        : m_excerpt(setup.excerpt)
    {
        setup.position = &m_position;
        m_cache = makeCache(policy, setup);
    }
    KeyByKeyPlayer(const KeyByKeyPlayer&) = delete;
    KeyByKeyPlayer& operator=(const KeyByKeyPlayer&) = delete;

    void run(AccessRange range, std::span<const KeyId> ids, std::uint8_t* missed) override
    {
        for (m_position = range.begin; m_position < range.end; ++m_position) {
            m_cache->prefetch(ids[std::min(m_position + prefetchDistance, range.end - 1) - range.begin]);
            const KeyId id = ids[m_position - range.begin];
            const bool hit = m_cache->access(id);
            *missed++ = hit ? 0 : 1;
            if (!hit && m_position >= m_excerpt.countFrom && m_cache->contains(id))
                m_written += {1, (*m_excerpt.sizes)[id]};
        }
    }

    const Cache& cache() const { return *m_cache; }
    Tally written() const { return m_written; }

private:
    const Excerpt& m_excerpt;
    std::uint64_t m_position = 0;
    std::unique_ptr<Cache> m_cache;
    Tally m_written;
};

} // namespace cachescope
