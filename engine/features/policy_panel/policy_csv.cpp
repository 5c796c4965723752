#include "engine/features/policy_panel/policy_csv.h"

#include "engine/core/text.h"
#include "engine/features/policy_panel/policy_table.h"

namespace cachescope {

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
