#pragma once

#include "engine/trace/excerpt.h"

namespace cachescope {

struct CacheSetup
{
    const Excerpt& excerpt;
    /// At least 1; scaled down already if the trace is a sample.
    Capacity capacity;
    std::uint64_t seed = 1;
    /// In the order in which the policy declares them.
    std::span<const double> parameters = {};
    std::stop_token stop = {};

    std::size_t keyCount() const { return excerpt.trace->keyCount(); }
    /// The most keys that the cache can hold at once.
    std::size_t mostResident() const
    {
        return capacity.unit == Unit::Items ? std::min<std::size_t>(capacity.amount, keyCount()) : keyCount();
    }
};

/// One cache of one capacity, which starts empty.
class Simulator
{
public:
    virtual ~Simulator() = default;

    /// Writes 1 for each miss and 0 for each hit. Calls must go through the excerpt in order, with no gaps.
    virtual void run(AccessRange range, std::uint8_t* missed) = 0;
};

/// Runs a cache with `bool access(KeyId)`, true on a hit, and `prefetch(KeyId)`, with no virtual call in the loop.
template <typename Cache>
class SimulatorOf : public Simulator
{
public:
    explicit SimulatorOf(const CacheSetup& setup)
        : m_trace(*setup.excerpt.trace)
        , m_cache(setup)
    {
    }

    [[gnu::flatten]] void run(AccessRange range, std::uint8_t* missed) override
    {
        const std::span<const KeyId> ids = m_trace.ids(range);
        // As a local, the cache's counters stay in registers across its stores to memory.
        Cache cache = std::move(m_cache);
        for (std::size_t i = 0; i < ids.size(); ++i) {
            cache.prefetch(ids[std::min(i + prefetchDistance, ids.size() - 1)]);
            missed[i] = cache.access(ids[i]) ? 0 : 1;
        }
        m_cache = std::move(cache);
    }

private:
    const Trace& m_trace;
    Cache m_cache;
};

struct ItemWeights
{
    /// Wide enough for the total weight of all accesses.
    using Sum = std::uint32_t;

    explicit ItemWeights(const CacheSetup&) { }
    constexpr std::uint64_t operator()(KeyId) const { return 1; }
    void prefetch(KeyId) const { }
};

class ByteWeights
{
public:
    using Sum = std::uint64_t;

    explicit ByteWeights(const CacheSetup& setup)
        : m_sizes(setup.excerpt.sizes.get())
    {
    }
    std::uint64_t operator()(KeyId id) const { return (*m_sizes)[id]; }
    void prefetch(KeyId id) const { m_sizes->prefetch(id); }

private:
    const ObjectSizes* m_sizes;
};

/// For a cache that takes ItemWeights or ByteWeights.
template <template <typename> typename Cache>
std::unique_ptr<Simulator> makeWeighted(const CacheSetup& setup)
{
    if (setup.capacity.unit == Unit::Bytes)
        return std::make_unique<SimulatorOf<Cache<ByteWeights>>>(setup);
    return std::make_unique<SimulatorOf<Cache<ItemWeights>>>(setup);
}

} // namespace cachescope
