#include "engine/features/over_time/heat_map.h"

#include "engine/core/progress.h"
#include "engine/features/over_time/time_slices.h"
#include "engine/locality/distance_method.h"

namespace cachescope {
namespace {

HeatMap heatMapOf(const Excerpt& whole, const std::stop_token& stop)
{
    const Trace& trace = *whole.trace;
    const Sampling sampling = whole.sampling();
    const auto method = makeFastMethod();
    std::vector<Distance> distances(AccessBatch::capacity);
    std::uint64_t position = 0;
    LongStep step;
    const auto measureTo = [&](std::uint64_t end, HeatMap::Slice& slice) {
        trace.forEachPiece(
            {std::exchange(position, end), end}, stop, [&](AccessRange piece, std::span<const KeyId> ids) {
                step.report("Making the heat map", piece.begin, whole.range.end);
                method->measure(ids, trace.keyCount(), distances.data());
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

void askForHeatMap(Asker& asker, const View&, const ResolvedView&)
{
    asker.want(HeatMapOf());
}

} // namespace

const Topic heatMapTopic{.steps = {{askForHeatMap}}};

Work<HeatMap> HeatMapOf::prepare(Asker& asker) const
{
    return overExcerpt(asker, {}, &heatMapOf);
}

std::string heatMapCsv(const Scene& scene, Zoom zoom)
{
    const bool isExact = scene.first().isExact();
    return csv::table({"first_record", "last_record", "from", "to", "accesses", "exact"}, [&](TableWriter& writer) {
        const auto map = scene.first().results().answers.to(HeatMapOf());
        if (!map)
            return;
        for (const HeatMap::Slice& slice : map->slices) {
            const auto [first, last] = slice.records;
            if (!isInView(zoom, first, last))
                continue;
            for (std::size_t octave = 0; octave < map->octaves; ++octave)
                writer.addRow(
                    {first, last, octaveStart(octave), octaveStart(octave + 1) - 1, slice.reuses[octave], isExact});
            writer.addRow({first, last, "inf", "inf", slice.firstUses, isExact});
        }
    });
}

} // namespace cachescope
