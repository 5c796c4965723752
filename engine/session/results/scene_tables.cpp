#include "engine/session/results/scene_tables.h"

#include "engine/core/text.h"
#include "engine/features/overview/histogram.h"
#include "engine/features/policy_panel/policy_table.h"

namespace cachescope {

std::string csv::table(std::vector<std::string> columns, const std::function<void(TableWriter&)>& fill)
{
    std::string text;
    TableWriter writer(std::move(columns), TableStyle::Csv, [&](std::string_view piece) { text += piece; });
    fill(writer);
    writer.finish();
    return text;
}

bool isInView(Zoom zoom, std::uint64_t first, std::uint64_t last)
{
    return !zoom || (static_cast<double>(last) >= zoom->low && static_cast<double>(first) <= zoom->high);
}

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
    const Unit unit = scene.resolved().unit;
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
                             addCurve(writer, subject, policy.name(), subject.findings()->curve(policy, unit));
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

std::string csv::policies(const Scene& scene)
{
    const ResolvedView& resolved = scene.resolved();
    const auto addRow = [&](TableWriter& writer, const PolicyRow& row, const Subject& subject, std::size_t marker) {
        const bool isFirst = subject.side() != Subject::Side::After;
        const bool isMain = isFirst && marker == 0;
        const std::optional<Figure>& figure = (isFirst ? row.figures : row.compared)[marker];
        std::vector<Cell> cells{subject.name(),
                                row.policy.name(),
                                marker == 0 ? "A" : "B",
                                resolved.capacities[marker].amount,
                                scene.scale().plural(),
                                resolved.metric == Metric::Bytes ? "bytes" : "requests",
                                figure ? Cell(figure->hitRate) : Cell(),
                                figure ? Cell(figure->misses.in(resolved.metric)) : Cell(),
                                figure && !figure->isEstimate,
                                isMain && row.gap ? Cell(row.gap->hitRate) : Cell(),
                                isMain && row.needs && row.needs->isFound() ? Cell(row.needs->capacity) : Cell(),
                                isMain && row.meanAccessTime ? Cell(row.meanAccessTime->count() * 1e9) : Cell()};
        if (resolved.writes(scene.view()))
            std::ranges::copy(writtenCells(isMain ? row.written : std::nullopt, scene.info()),
                              std::back_inserter(cells));
        writer.addRow(cells);
    };
    const std::string columns =
        "trace policy marker capacity unit metric hit_rate misses exact gap capacity_for_target mean_access_ns";
    return table(splitAt(columns + (resolved.writes(scene.view()) ? " written written_bytes" : ""), ' '),
                 [&](TableWriter& writer) {
                     for (const PolicyRow& row : policyRowsOf(scene)) {
                         for (const Subject& subject : scene.subjects()) {
                             addRow(writer, row, subject, 0);
                             addRow(writer, row, subject, 1);
                         }
                     }
                 });
}

std::optional<Bytes> bytesOf(Tally items, const TraceInfo& info)
{
    if (info.blockSize)
        return Bytes(items.count * info.blockSize->count());
    return info.isSized ? std::optional(Bytes(items.bytes)) : std::nullopt;
}

std::array<Cell, 2> writtenCells(const std::optional<Tally>& written, const TraceInfo& info)
{
    const auto bytes = written ? bytesOf(*written, info) : std::nullopt;
    return {written ? Cell(written->count) : Cell(), bytes ? Cell(bytes->count()) : Cell()};
}

} // namespace cachescope
