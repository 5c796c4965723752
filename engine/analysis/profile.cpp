#include "engine/analysis/profile.h"

namespace cachescope {

Profiler::Profiler(const ObjectSizes* sizes)
    : m_distances(sizes)
{
}

void Profiler::add(const AccessBatch& batch)
{
    m_distances.add(batch);
    const std::span<const std::uint64_t> times = m_timer.measure(batch.ids, batch.keyCount);
    for (std::size_t i = batch.countFrom; i < times.size(); ++i)
        ++m_reuseTimes[i % m_reuseTimes.size()][octaveOf(times[i])];
}

Findings Profiler::findings(std::uint64_t accesses, Sampling sampling, Bytes commonSize) const
{
    const auto steps = m_distances.curve(accesses, sampling, commonSize);
    Findings found;
    found.totals = steps->totals();
    found.curves.items.byPolicy[lruPolicy()] = found.curves.items.distances = asMissCurve(steps);
    // Octave 0 holds the first uses, which the totals have. In a sample, times are short by the rate.
    for (const OctaveCounts& counts : m_reuseTimes) {
        for (std::size_t octave = 1; octave < counts.size(); ++octave)
            found.reuseTimes[octaveOf(sampling.grow(octaveStart(octave) * 3 / 2))] += sampling.grow(counts[octave]);
    }
    return found;
}

Findings profileOf(const Excerpt& excerpt, const std::stop_token& stop)
{
    Profiler profiler(excerpt.sizes.get());
    excerpt.trace->replay(excerpt.range, excerpt.countFrom, stop,
                          [&](const AccessBatch& batch) { profiler.add(batch); });
    Findings found = profiler.findings(excerpt.accesses, excerpt.sampling(), commonSizeOf(*excerpt.sizes));
    found.hasBytes = true;
    return found;
}

WorkingSetRecorder replayWorkingSet(const Trace& trace, const ReadOptions& options, Records window, Unit unit,
                                    const std::stop_token& stop)
{
    WorkingSetRecorder recorder(window, options, unit == Unit::Bytes ? trace.sizes().get() : nullptr);
    trace.replay(trace.all(), 0, stop, [&](const AccessBatch& batch) { recorder.add(batch); });
    return recorder;
}

} // namespace cachescope
