#include "engine/insight/over_time.h"

#include "engine/core/humanize.h"
#include "engine/locality/distance_method.h"

namespace cachescope {

std::vector<RecordRange> timeSlicesOf(const TraceCounts& counts)
{
    // A short trace gets fewer, or its rates would be mostly noise.
    const double fewestSlices = counts.countedRecords() < 40'000 ? 40 : 100;
    const auto length = static_cast<std::uint64_t>(
        std::max(1.0, roundDownNicely(static_cast<double>(counts.countedRecords()) / fewestSlices)));
    std::vector<RecordRange> slices;
    for (std::uint64_t first = counts.warmupRecords + 1; first <= counts.records; first += length)
        slices.push_back({first, std::min(counts.records, first + length - 1)});
    return slices;
}

HitTimeline hitTimelineOf(const Excerpt& whole, const Policy& policy, Capacity capacity, const std::stop_token& stop)
{
    HitTimeline timeline{capacity, {}};
    Simulation simulation(whole, policy, capacity, stop);
    for (const RecordRange records : timeSlicesOf(whole.trace->info().counts)) {
        const Simulation::Outcome outcome = simulation.tallyTo(whole.trace->positionOf(records.last + 1));
        if (outcome.all.count > 0)
            timeline.slices.push_back({records, outcome});
    }
    return timeline;
}

HeatMap heatMapOf(const Excerpt& whole, const std::stop_token& stop)
{
    const Trace& trace = *whole.trace;
    const Sampling sampling = whole.sampling();
    const auto method = makeFastMethod();
    std::vector<Distance> distances(AccessBatch::capacity);
    std::uint64_t position = 0;
    const auto measureTo = [&](std::uint64_t end, HeatMap::Slice& slice) {
        trace.forEachPiece({std::exchange(position, end), end}, stop, [&](AccessRange piece) {
            method->measure(trace.ids(piece), trace.keyCount(), distances.data());
            slice.accesses += piece.length();
            for (const Distance distance : std::span(distances).first(piece.length()))
                ++(distance == firstUse ? slice.firstUses : slice.reuses[octaveOf(sampling.grow(distance))]);
        });
    };

    HeatMap map;
    HeatMap::Slice warmup;
    measureTo(whole.countFrom, warmup);
    for (const RecordRange records : timeSlicesOf(trace.info().counts)) {
        HeatMap::Slice& slice = map.slices.emplace_back();
        slice.records = records;
        measureTo(trace.positionOf(records.last + 1), slice);
        for (std::size_t octave = map.octaves; octave < slice.reuses.size(); ++octave)
            map.octaves = slice.reuses[octave] > 0 ? octave + 1 : map.octaves;
    }
    return map;
}

} // namespace cachescope
