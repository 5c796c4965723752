#include "engine/locality/reuse_time.h"

namespace cachescope {

std::span<const std::uint64_t> ReuseTimer::measure(std::span<const KeyId> ids, std::size_t keyCount)
{
    m_lastUse.growTo(keyCount);
    m_times.resize(std::max(m_times.size(), ids.size()));
    std::uint64_t* lastUse = m_lastUse.data();
    std::uint64_t* times = m_times.data();
    std::uint64_t now = m_now;
    for (std::size_t i = 0; i < ids.size(); ++i) {
        __builtin_prefetch(lastUse + ids[std::min(i + 2 * prefetchDistance, ids.size() - 1)]);
        const std::uint64_t last = std::exchange(lastUse[ids[i]], ++now);
        times[i] = (now - last) & (0 - static_cast<std::uint64_t>(last != 0));
    }
    m_now = now;
    return {times, ids.size()};
}

void ReuseTimeCounter::add(const AccessBatch& batch)
{
    const std::span<const std::uint64_t> times = m_timer.measure(batch.ids, batch.keyCount);
    for (std::size_t i = batch.countFrom; i < times.size(); ++i)
        ++m_counts[i % m_counts.size()][octaveOf(times[i])];
}

OctaveCounts ReuseTimeCounter::counts(Sampling sampling) const
{
    OctaveCounts sum{};
    // Octave 0 holds the first uses, and is skipped. A sample's reuse times are too short by the sampling rate, so each
    // octave's counts move to where its midpoint lies when scaled up.
    for (const OctaveCounts& part : m_counts) {
        for (std::size_t octave = 1; octave < part.size(); ++octave)
            sum[octaveOf(sampling.grow(octaveStart(octave) * 3 / 2))] += sampling.grow(part[octave]);
    }
    return sum;
}

void ExactHistogram::add(std::span<const std::uint64_t> values, std::uint64_t arrayLimit)
{
    m_small.growTo(arrayLimit);
    for (const std::uint64_t value : values)
        ++(value < m_small.size() ? m_small[value] : m_large[value]);
}

void ExactHistogram::forEach(const std::function<void(std::uint64_t, std::uint64_t)>& visit)
{
    std::vector<std::pair<std::uint64_t, std::uint64_t>> large;
    for (const auto& [value, count] : std::exchange(m_large, {})) {
        if (value < m_small.size())
            m_small[value] += count;
        else
            large.emplace_back(value, count);
    }
    std::sort(large.begin(), large.end());
    for (std::uint64_t value = 0; value < m_small.size(); ++value) {
        if (m_small[value] > 0)
            visit(value, m_small[value]);
    }
    for (const auto& [value, count] : large)
        visit(value, count);
    m_large.insert(large.begin(), large.end());
}

} // namespace cachescope
