// Belady's MIN (IBM Systems Journal, 1966): evict what is next used farthest ahead. It is optimal for items of one
// size. With byte capacities the same rule is only a heuristic, since finding the optimum is NP-hard.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/branchless.h"
#include "engine/policies/structures/evicting_cache.h"
#include "engine/policies/structures/ring.h"
#include "engine/policies/structures/slot_schedule.h"

namespace cachescope {
namespace {

class Belady : public Simulator
{
public:
    /// With `bypass`, a key that misses may stay out of the cache. Without it, the key being accessed always occupies a
    /// slot, which leaves one fewer for keys that wait for their next use.
    Belady(const CacheSetup& setup, bool bypass)
        : m_previous(setup.excerpt.trace->isStreamed() ? nullptr : &setup.excerpt.trace->previousUses(setup.stop))
        , m_afterLastUse(m_previous ? 0 : setup.keyCount())
        , m_origin(m_previous ? 0 : setup.excerpt.range.begin)
        , m_start(setup.excerpt.range.begin - m_origin)
        , m_heldAtLastUse(bypass ? 1 : 0)
        , m_schedule(setup.capacity.amount - (bypass ? 0 : 1), setup.excerpt.range.end - m_origin)
    {
    }

    void run(AccessRange range, std::span<const KeyId> ids, std::uint8_t* missed) override
    {
        range = {range.begin - m_origin, range.end - m_origin};
        std::array<std::uint32_t, blockLength> found{};
        for (std::uint64_t at = range.begin; at < range.end; at += blockLength) {
            const AccessRange block{at, std::min(at + blockLength, range.end)};
            for (std::uint64_t i = 0; !m_previous && i < block.length(); ++i)
                found[i] =
                    std::exchange(m_afterLastUse[ids[at - range.begin + i]], static_cast<std::uint32_t>(at + i + 1));
            runBlock(block, m_previous ? m_previous->data() + at : found.data(), missed + (at - range.begin));
        }
        if (m_previous)
            m_previous->pageOut(range.begin, range.end);
    }

private:
    static constexpr std::uint64_t blockLength = 256;

    /// A first pass with no branches settles immediate repeats and sure misses. Nearly all the accesses left for the
    /// second pass get a slot, so its branch is predictable.
    void runBlock(AccessRange block, const std::uint32_t* previous, std::uint8_t* missed)
    {
        const std::uint64_t held = m_heldAtLastUse;
        const std::uint64_t lowest = std::max(m_start + 1, m_schedule.earliest() + held);
        std::array<std::uint32_t, blockLength> hopeful; // NOLINT(*-member-init): written before it is read
        std::size_t count = 0;
        for (std::uint32_t i = 0; i < block.length(); ++i) {
            const std::uint64_t afterLastUse = previous[i];
            const bool canHit = afterLastUse >= lowest;
            missed[i] = canHit ? 0 : 1;
            hopeful[count] = i;
            count += static_cast<std::size_t>(branchless::both(canHit, afterLastUse - held != block.begin + i));
        }
        for (std::size_t k = 0; k < count; ++k) {
            m_schedule.prefetch(previous[hopeful[std::min(k + prefetchDistance / 2, count - 1)]]);
            const std::uint32_t i = hopeful[k];
            if (!m_schedule.reserve(previous[i] - held, block.begin + i))
                missed[i] = 1;
        }
    }

    /// A stored trace has its previous uses for all simulations. For a streamed one they are found here, by key.
    const Column<std::uint32_t>* m_previous;
    Column<std::uint32_t> m_afterLastUse;
    /// The position that is counted as 0, so that a part of a stream of any length fits 32 bits.
    std::uint64_t m_origin;
    std::uint64_t m_start;
    std::uint64_t m_heldAtLastUse;
    SlotSchedule m_schedule;
};

class BeladyBySize : public Simulator
{
public:
    explicit BeladyBySize(const CacheSetup& setup)
        : m_ids(setup.excerpt.trace->ids(setup.stop))
        , m_next(setup.excerpt.trace->nextUses(setup.stop))
        , m_sizes(*setup.excerpt.sizes)
        , m_end(setup.excerpt.range.end)
        , m_capacity(setup.capacity.amount)
        , m_awaited(m_end + 1)
    {
    }

    void run(AccessRange range, std::span<const KeyId>, std::uint8_t* missed) override
    {
        for (std::uint64_t at = range.begin; at < range.end; ++at)
            *missed++ = access(at) ? 0 : 1;
        m_next.pageOut(range.begin, range.end);
    }

private:
    /// An object with no next use would be the first victim anyway, so it is dropped at once.
    bool access(std::uint64_t at)
    {
        const std::uint64_t size = m_sizes[m_ids[at]];
        if (size > m_capacity)
            return false;
        const bool hit = m_awaited.contains(at);
        if (hit)
            release(at);
        while (m_capacity - m_used < size)
            release(m_awaited.atOrBelow(m_end));
        if (m_next[at] != 0 && m_next[at] <= m_end) {
            m_awaited.insert(m_next[at] - 1);
            m_used += size;
        }
        return hit;
    }

    void release(std::uint64_t nextUse)
    {
        m_awaited.erase(nextUse);
        m_used -= m_sizes[m_ids[nextUse]];
    }

    const Column<KeyId>& m_ids;
    const Column<std::uint32_t>& m_next;
    const ObjectSizes& m_sizes;
    std::uint64_t m_end;
    std::uint64_t m_capacity;
    std::uint64_t m_used = 0;
    /// The next uses of the resident objects.
    BitTree m_awaited;
};

/// Belady for key-by-key use, as behind admission. It is slower than the classes above, since it tracks which keys are
/// cached.
template <bool Bypasses>
class FarthestFirst
{
public:
    explicit FarthestFirst(const CacheSetup& setup)
        : m_ids(setup.excerpt.trace->ids(setup.stop))
        , m_next(setup.excerpt.trace->nextUses(setup.stop))
        , m_position(setup.position)
        , m_end(setup.excerpt.range.end)
        , m_awaited(m_end + 1)
        , m_isResident(setup.keyCount())
        , m_finished(setup.keyCount())
    {
    }

    bool touch(KeyId id)
    {
        if (!m_isResident[id])
            return false;
        m_awaited.erase(*m_position);
        insert(id);
        return true;
    }

    bool refuses(KeyId, bool needsRoom) const
    {
        return Bypasses
               && (nextUse() == m_end || (needsRoom && m_finished.empty() && nextUse() > m_awaited.atOrBelow(m_end)));
    }

    void insert(KeyId id)
    {
        m_isResident[id] = true;
        if (nextUse() < m_end)
            m_awaited.insert(nextUse());
        else
            m_finished.push(id);
    }

    KeyId nextVictim() const { return m_finished.empty() ? m_ids[m_awaited.atOrBelow(m_end)] : m_finished.front(); }

    void evict(KeyId id)
    {
        m_isResident[id] = false;
        if (!m_finished.empty())
            m_finished.pop();
        else
            m_awaited.erase(m_awaited.atOrBelow(m_end));
    }

    bool contains(KeyId id) const { return m_isResident[id]; }
    static void remove(KeyId) { throw std::logic_error("Belady cannot remove a key"); }
    void prefetch(KeyId id) const { m_isResident.prefetch(id); }

private:
    std::uint64_t nextUse() const
    {
        return m_next[*m_position] == 0 ? m_end : std::min<std::uint64_t>(m_next[*m_position] - 1, m_end);
    }

    const Column<KeyId>& m_ids;
    const Column<std::uint32_t>& m_next;
    const std::uint64_t* m_position;
    std::uint64_t m_end;
    BitTree m_awaited;
    Column<bool> m_isResident;
    /// The residents that are never used again, the least recently used first.
    Ring<KeyId> m_finished;
};

} // namespace

std::unique_ptr<Simulator> policies::belady(const CacheSetup& setup)
{
    if (setup.capacity.unit == Unit::Bytes) {
        if (setup.isKeyByKey)
            return std::make_unique<CacheOf<EvictingCache<FarthestFirst<false>, ByteWeights>>>(setup);
        return std::make_unique<BeladyBySize>(setup);
    }
    if (setup.isKeyByKey)
        return std::make_unique<CacheOf<EvictingCache<FarthestFirst<false>, ItemWeights>>>(setup);
    return std::make_unique<Belady>(setup, false);
}

std::unique_ptr<Simulator> policies::beladyBypass(const CacheSetup& setup)
{
    if (setup.isKeyByKey)
        return std::make_unique<CacheOf<EvictingCache<FarthestFirst<true>, ItemWeights>>>(setup);
    return std::make_unique<Belady>(setup, true);
}

} // namespace cachescope
