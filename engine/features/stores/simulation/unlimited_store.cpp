#include "engine/features/stores/simulation/unlimited_store.h"

#include "engine/features/stores/simulation/store.h"

namespace cachescope {
namespace {

constexpr std::uint64_t mostLiveBins = 2048;

class UnlimitedCache : public Cache
{
public:
    explicit UnlimitedCache(const Excerpt& excerpt)
        : m_sizes(*excerpt.sizes)
        , m_isHeld(excerpt.trace->keyCount())
    {
    }

    bool access(KeyId id) override
    {
        if (std::exchange(m_isHeld[id], true))
            return true;
        m_held += {1, m_sizes[id]};
        m_highest = {std::max(m_highest.count, m_held.count), std::max(m_highest.bytes, m_held.bytes)};
        return false;
    }

    bool contains(KeyId id) const override { return m_isHeld[id]; }
    void prefetch(KeyId id) const override { m_isHeld.prefetch(id); }

    void remove(KeyId id) override
    {
        m_isHeld[id] = false;
        m_held = m_held - Tally{1, m_sizes[id]};
        m_lowest = {std::min(m_lowest.count, m_held.count), std::min(m_lowest.bytes, m_held.bytes)};
    }

    /// The least and the most that it held since the last call.
    std::pair<Tally, Tally> takeExtremes()
    {
        return {std::exchange(m_lowest, m_held), std::exchange(m_highest, m_held)};
    }

private:
    const ObjectSizes& m_sizes;
    Column<bool> m_isHeld;
    Tally m_held;
    Tally m_lowest;
    Tally m_highest;
};

} // namespace

UnlimitedMemory unlimitedStoreOf(const Excerpt& excerpt, const StoreRules& rules, const Totals& reads, bool withSeries,
                                 const std::stop_token& stop)
{
    auto owned = std::make_unique<UnlimitedCache>(excerpt);
    UnlimitedCache& cache = *owned;
    Store store(
        excerpt, rules, [&](const Duration*) { return std::move(owned); }, stop);

    const Sampling sampling = excerpt.sampling();
    UnlimitedMemory found{reads, {}, {}};
    Tally& peak = found.totals.footprint = {};
    const auto runTo = [&](std::uint64_t end) {
        store.runCommandsTo(end);
        const auto [lowest, highest] = cache.takeExtremes();
        const ByUnit<WorkingSetSeries::Bin> bins{{sampling.grow(lowest.count), sampling.grow(highest.count)},
                                                 {sampling.grow(lowest.bytes), sampling.grow(highest.bytes)}};
        peak = {std::max(peak.count, bins.items.high), std::max(peak.bytes, bins.bytes.high)};
        return bins;
    };

    if (withSeries) {
        const TraceCounts& counts = excerpt.trace->info().counts;
        const CommandLog& log = excerpt.trace->commandLog();
        const RecordRange records{counts.warmupRecords + 1, counts.records};
        const std::uint64_t perBin = (records.length() + mostLiveBins - 1) / mostLiveBins;
        found.live = {{Records(), Unit::Items, records, perBin, {}}, {Records(), Unit::Bytes, records, perBin, {}}};
        runTo(log.positionOf(records.first));
        for (std::uint64_t first = records.first; first <= records.last; first += perBin) {
            const auto bins = runTo(log.positionOf(first + perBin));
            found.live.items.bins.push_back(bins.items);
            found.live.bytes.bins.push_back(bins.bytes);
        }
    }
    runTo(excerpt.commands.end);

    Tally misses;
    for (const Tally ofCause : store.causes()) {
        misses += ofCause;
        found.causes.push_back(reads.scaleUp(ofCause));
    }
    found.totals.firstUses = reads.scaleUp(misses);
    found.totals.largestObject = excerpt.sizes->largest();
    return found;
}

} // namespace cachescope
