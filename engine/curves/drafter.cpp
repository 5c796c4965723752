#include "engine/curves/drafter.h"

#include "engine/curves/lru_profile.h"
#include "engine/curves/simulation.h"

#include <cmath>

namespace cachescope {

Drafter::Drafter(Miniatures miniatures, TraceInfo info, std::shared_ptr<const ObjectSizes> sizes)
    : m_miniatures(std::move(miniatures))
    , m_info(std::move(info))
    , m_sizes(std::move(sizes))
{
}

std::uint64_t Drafter::keysIn(Capacity capacity) const
{
    const __uint128_t keys = __uint128_t{capacity.amount} * m_info.counts.distinct
                             / std::max<std::uint64_t>(1, m_info.footprint(capacity.unit));
    return static_cast<std::uint64_t>(std::clamp<__uint128_t>(keys, 1, INT64_MAX));
}

Tally Drafter::Ratio::appliedTo(Tally lru, Tally all) const
{
    const auto times = [](double ratio, std::uint64_t misses, std::uint64_t most) {
        return static_cast<std::uint64_t>(
            std::min({std::round(ratio * static_cast<double>(misses)), static_cast<double>(most), 0x1p63}));
    };
    return {times(ofRequests, lru.count, all.count), times(ofBytes, lru.bytes, all.bytes)};
}

const Drafter::Level& Drafter::level(std::size_t index) const
{
    const std::lock_guard lock(m_mutexes.at(index));
    Level& own = m_levels.at(index);
    if (!own.lru) {
        own.excerpt = m_miniatures.excerpt(index, m_info, m_sizes.get());
        // Scaling up stops at this count.
        own.excerpt.accesses = own.excerpt.sampling().grow(own.excerpt.accesses);
        own.lru = lruCurveOf(own.excerpt, {});
    }
    return own;
}

Drafter::Ratio Drafter::againstLru(const Policy& policy, Capacity capacity, const std::stop_token& stop) const
{
    const Level& small = level(m_miniatures.levelFor(m_info.sampling().shrink(keysIn(capacity))));
    if (small.excerpt.range.length() == 0)
        return {};
    const Tally own = small.lru->totals().scaleUp(simulate(small.excerpt, policy, capacity, stop));
    const Tally lru = small.lru->at(keysIn(capacity));
    return {shareOf(own, lru, Metric::Requests), shareOf(own, lru, Metric::Bytes)};
}

std::vector<MissCurve::Point> Drafter::curve(const Policy& policy, Unit unit, const StepCurve& lru,
                                             const std::stop_token& stop) const
{
    constexpr double steep = 0.04;
    const Totals& totals = lru.totals();
    const auto lruAt = [&](std::uint64_t amount) { return lru.at(keysIn({amount, unit})); };
    std::vector<std::uint64_t> grid = capacityGrid(totals.lowestCapacity(unit), totals.footprintIn(unit), 8);
    grid.push_back(totals.footprintIn(unit));
    std::vector<MissCurve::Point> points;
    for (std::size_t at = 0; at < grid.size(); ++at) {
        const std::uint64_t amount = grid[at];
        if (at > 0 && at + 1 < grid.size() && !std::has_single_bit(amount)
            && shareOf(lruAt(grid[at - 1]) - lruAt(grid[at + 1]), totals.all, Metric::Requests) < steep)
            continue;
        const Tally misses = againstLru(policy, {amount, unit}, stop).appliedTo(lruAt(amount), totals.all);
        // Where commands are played, a write can save a key's first read from missing.
        const Tally fewest = m_info.playbackKind().playsCommands ? Tally() : totals.firstUses;
        points.push_back({amount, {std::max(misses.count, fewest.count), std::max(misses.bytes, fewest.bytes)}});
    }
    return points;
}

} // namespace cachescope
