#include "engine/features/overview/overview_tables.h"

#include "engine/features/overview/histogram.h"

namespace cachescope {

std::string csv::histogram(const Scene& scene, ReuseMeasure measure, bool equalWidthBins, Zoom zoom)
{
    const bool times = measure == ReuseMeasure::Time;
    const bool hasNoHits = times || !scene.info().playbackKind().hasOnePassCurves;
    const std::string unit = times ? "accesses" : scene.scale().plural();
    return table({"trace", "from", "to", "unit", "accesses", "lru_hits_at_a", "exact"}, [&](TableWriter& writer) {
        for (const Subject& subject : scene.subjects()) {
            if (!subject.findings())
                continue;
            const ReuseHistogram counts =
                times ? timeHistogram(*subject.findings())
                      : distanceHistogram(*subject.findings(), scene.resolved().capacities[0],
                                          equalWidthBins ? Binning::EqualWidth : Binning::Octaves);
            const bool exact = subject.isExact() && !counts.isEstimate;
            for (const ReuseHistogram::Bin& bin : counts.bins) {
                if (isInView(zoom, bin.begin, bin.end - 1))
                    writer.addRow({subject.name(), bin.begin, bin.end - 1, unit, bin.accesses,
                                   hasNoHits ? Cell() : Cell(bin.hits), exact});
            }
            writer.addRow({subject.name(), "inf", "inf", unit, counts.firstUses,
                           hasNoHits ? Cell() : Cell(std::uint64_t{0}), subject.isExact()});
        }
    });
}

std::string csv::missRateCurves(const Scene& scene, Zoom zoom)
{

    const auto addCurve = [&](TableWriter& writer, const Subject& subject, std::string_view name,
                              const MissCurve& curve) {
        const Tally all = subject.findings()->totals.all;
        const bool sized = subject.info().isSized && subject.findings()->hasBytes;
        for (const auto& [capacity, misses] : curve.outline(16)) {
            if (isInView(zoom, capacity, capacity))
                writer.addRow({subject.name(), std::string(name), capacity, scene.scale().plural(), all.count,
                               misses.count, shareOf(misses, all, Metric::Requests),
                               sized ? Cell(misses.bytes) : Cell(),
                               sized ? Cell(shareOf(misses, all, Metric::Bytes)) : Cell(), subject.isExact()});
        }
    };
    return table({"trace", "policy", "capacity", "unit", "accesses", "misses", "miss_rate", "missed_bytes",
                  "byte_miss_rate", "exact"},
                 [&](TableWriter& writer) {
                     for (const Subject& subject : scene.subjects()) {
                         if (!subject.findings() || subject.findings()->totals.all.count == 0)
                             continue;
                         for (const Policy& policy : scene.policies())
                             addCurve(writer, subject, policy.name(), subject.curve(policy));
                         if (scene.scale().bar() == Scale::Bar::LowerBound)
                             addCurve(writer, subject, "pfoo-l-bound", subject.findings()->lowerBound);
                     }
                 });
}

std::string csv::workingSet(const Scene& scene, Zoom zoom)
{
    return table({"trace", "first_record", "last_record", "window", "unit", "lowest", "highest", "exact"},
                 [&](TableWriter& writer) {
                     for (const Subject& subject : scene.subjects()) {
                         const auto& series = subject.results().workingSet;
                         if (!series)
                             continue;
                         for (const auto& [records, sizes] : series->spans(series->records, SIZE_MAX)) {
                             if (isInView(zoom, records.first, records.last))
                                 writer.addRow({subject.name(), records.first, records.last, series->window.count(),
                                                Scale(scene.info(), series->unit).plural(), sizes.low, sizes.high,
                                                subject.isExact()});
                         }
                     }
                 });
}

} // namespace cachescope
