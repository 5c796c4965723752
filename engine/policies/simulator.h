#pragma once

#include "engine/policies/parameter.h"
#include "engine/reading/trace/excerpt.h"

namespace cachescope {

struct CacheSetup
{
    const Excerpt& excerpt;
    /// At least 1; scaled down already if the trace is a sample.
    Capacity capacity;
    std::uint64_t seed = 1;
    ParameterValues parameters = {};
    std::stop_token stop = {};
    /// Whether the factory must return a Cache, rather than just a Simulator. Some policies then use a slower form,
    /// since a Cache must be able to remove keys.
    bool isKeyByKey = false;
    /// The current time, when commands are played and the trace has times. It outlives the cache.
    const Duration* now = nullptr;
    /// The position in the trace of the current access, when a plain trace is played key by key. It outlives the cache.
    const std::uint64_t* position = nullptr;

    std::size_t keyCount() const { return excerpt.trace->keyCount(); }

    /// The capacity multiplied by the named parameter, rounded down.
    std::uint64_t share(std::string_view parameter) const { return partOf(capacity.amount, parameters[parameter]); }
    std::size_t count(std::string_view parameter) const { return static_cast<std::size_t>(parameters[parameter]); }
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

    /// `ids` are the accesses in `range`. Writes 1 for each miss and 0 for each hit. Calls must go through the excerpt
    /// in order, with no gaps.
    virtual void run(AccessRange range, std::span<const KeyId> ids, std::uint8_t* missed) = 0;
};

/// A simulator that can also be driven one key at a time, so that admission or a playback can stand in front of
/// any policy. It evicts only for lack of room.
class Cache : public Simulator
{
public:
    /// True on a hit. After a miss the key is cached, unless the policy refuses it.
    virtual bool access(KeyId id) = 0;
    virtual bool contains(KeyId id) const = 0;
    /// `id` must be cached. This is no eviction, so no ghost list learns of it.
    virtual void remove(KeyId id) = 0;
    /// The first key that would be evicted to make room for the given uncached key, if any. The call may move a clock
    /// hand or draw a sample, and the next miss evicts the key that it named. So a caller that uses it must call it
    /// before every miss that it lets in.
    virtual std::optional<KeyId> victimFor(KeyId) { return std::nullopt; }
    virtual void prefetch(KeyId) const { }
    /// Tells the cache when a cached key expires, if it does. Only a policy that spares keys with no TTL cares.
    virtual void noteDeadline(KeyId, std::optional<Duration>) { }

    void run(AccessRange, std::span<const KeyId> ids, std::uint8_t* missed) override
    {
        runThrough(*this, ids, missed, [this](KeyId id) { return access(id); });
    }

    template <typename Rules, typename Access>
    static void runThrough(const Rules& rules, std::span<const KeyId> ids, std::uint8_t* missed, Access hits)
    {
        for (std::size_t i = 0; i < ids.size(); ++i) {
            rules.prefetch(ids[std::min(i + prefetchDistance, ids.size() - 1)]);
            missed[i] = hits(ids[i]) ? 0 : 1;
        }
    }
};

/// Runs rules that have `access` and `prefetch`, with no virtual call in the loop.
template <typename Rules>
class SimulatorOf : public Simulator
{
public:
    template <typename... More>
    explicit SimulatorOf(const CacheSetup& setup, const More&... more)
        : m_rules(setup, more...)
    {
    }

    void run(AccessRange, std::span<const KeyId> ids, std::uint8_t* missed) override
    {
        if constexpr (requires { m_rules.accessWithFewBranches(0); }) {
            for (std::size_t at = 0; at < ids.size(); at += blockLength) {
                const std::span<const KeyId> block = ids.subspan(at, std::min(blockLength, ids.size() - at));
                if (m_isErratic)
                    runBy<&Rules::accessWithFewBranches>(block, missed + at);
                else
                    runBy<&Rules::access>(block, missed + at);
                m_isErratic = isErratic({missed + at, block.size()});
            }
        } else {
            runBy<&Rules::access>(ids, missed);
        }
    }

private:
    static constexpr std::size_t blockLength = 4096;

    template <auto Access>
    [[gnu::flatten, gnu::noinline]] void runBy(std::span<const KeyId> ids, std::uint8_t* missed)
    {
        // Moved into a local, the policy's counters can stay in registers while it writes to its arrays.
        Rules rules = std::move(m_rules);
        Cache::runThrough(rules, ids, missed, [&rules](KeyId id) { return (rules.*Access)(id); });
        m_rules = std::move(rules);
    }

    /// Whether hits and misses take turns so often that branching on them costs more than doing the work of both.
    static bool isErratic(std::span<const std::uint8_t> missed)
    {
        const std::span<const std::uint8_t> latest = missed.last(std::min<std::size_t>(missed.size(), 256));
        std::size_t turns = 0;
        for (std::size_t i = 1; i < latest.size(); ++i)
            turns += latest[i] != latest[i - 1] ? 1U : 0U;
        return turns * 4 > latest.size();
    }

    Rules m_rules;
    bool m_isErratic = false;
};

template <typename Rules>
class CacheOf final : public Cache
{
public:
    template <typename... More>
    explicit CacheOf(const CacheSetup& setup, const More&... more)
        : m_rules(setup, more...)
    {
    }

    bool access(KeyId id) override { return m_rules.access(id); }
    bool contains(KeyId id) const override { return m_rules.contains(id); }
    void remove(KeyId id) override { m_rules.remove(id); }
    std::optional<KeyId> victimFor(KeyId id) override { return m_rules.victimFor(id); }
    void prefetch(KeyId id) const override { m_rules.prefetch(id); }

private:
    Rules m_rules;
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

/// Makes a Simulator from `Rules`, or a Cache from `KeyByKeyRules` if the setup asks for one. Both must give the same
/// hits, but only `KeyByKeyRules` needs `contains`, `remove` and `victimFor`.
template <typename Rules, typename KeyByKeyRules = Rules, typename... More>
std::unique_ptr<Simulator> makeSimulator(const CacheSetup& setup, const More&... more)
{
    if (setup.isKeyByKey)
        return std::make_unique<CacheOf<KeyByKeyRules>>(setup, more...);
    return std::make_unique<SimulatorOf<Rules>>(setup, more...);
}

/// For rules that take ItemWeights or ByteWeights.
template <template <typename> typename Rules, template <typename> typename KeyByKeyRules = Rules>
std::unique_ptr<Simulator> makeWeighted(const CacheSetup& setup)
{
    if (setup.capacity.unit == Unit::Bytes)
        return makeSimulator<Rules<ByteWeights>, KeyByKeyRules<ByteWeights>>(setup);
    return makeSimulator<Rules<ItemWeights>, KeyByKeyRules<ItemWeights>>(setup);
}

} // namespace cachescope
