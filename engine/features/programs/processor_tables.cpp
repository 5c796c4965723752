#include "engine/features/programs/processor_tables.h"

#include "engine/core/text.h"
#include "engine/locality/reuse_time.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

void addCounts(const MissCounts& counts, std::vector<Cell>& row)
{
    row.insert(row.end(), {counts.references, counts.misses(), counts.compulsory, counts.capacity, counts.conflict});
}

void addCountColumns(std::vector<std::string>& columns)
{
    columns.insert(columns.end(), {"references", "misses", "compulsory", "capacity", "conflict"});
}

} // namespace

Table levelTable(const MissProfile& profile)
{
    Table table{{"level", "kind"}};
    addCountColumns(table.columns);
    table.columns.insert(table.columns.end(), {"evictions", "writebacks"});
    for (const Level level : allLevels) {
        const LevelTotals& totals = profile.totals[level];
        for (const ReferenceKind kind : allReferenceKinds) {
            if (totals.counts[kind].references == 0)
                continue;
            std::vector<Cell>& row =
                table.rows.emplace_back(std::vector<Cell>{nameOf(level), std::string(kindNames[kind])});
            addCounts(totals.counts[kind], row);
            row.insert(row.end(), {totals.evictions[kind], totals.writebacks[kind]});
        }
    }
    return table;
}

Table culpritTable(const MissProfile& profile, Grouping grouping, Level level, std::size_t most)
{
    Table table{{grouping == Grouping::Variable ? "variable" : "function"}};
    if (grouping == Grouping::Line)
        table.columns.insert(table.columns.begin(), {"file", "line"});
    addCountColumns(table.columns);
    std::vector<const CulpritCounts*> rows = profile.ranked(grouping, level, most);
    if (const CulpritCounts& others = profile.omitted[grouping].sum; others.counts[level].references > 0)
        rows.push_back(&others);
    for (const CulpritCounts* ranked : rows) {
        const Culprit& culprit = ranked->culprit;
        std::vector<Cell>& row = table.rows.emplace_back();
        if (grouping == Grouping::Line)
            row = {culprit.file, culprit.line == 0 ? Cell() : Cell(std::uint64_t{culprit.line})};
        row.emplace_back(grouping == Grouping::Line ? culprit.name + culprit.functionSuffix() : culprit.title());
        addCounts(ranked->counts[level], row);
    }
    return table;
}

Table diagnosisTable(const Diagnosis& diagnosis)
{
    Table table{
        {"cause", "file", "line", "function", "variable", "cost_share", "line_use", "stride", "prefetched", "advice"}};
    const auto share = [](std::optional<double> value) { return value ? Cell(*value) : Cell(); };
    // A count cannot be negative, so a step backwards goes as a real number.
    const auto step = [](std::int64_t bytes) {
        return bytes < 0 ? Cell(static_cast<double>(bytes)) : Cell(static_cast<std::uint64_t>(bytes));
    };
    for (const CostlyLine& costly : diagnosis.lines)
        table.rows.push_back({wordAmong(costly.cause, costCauseNames), costly.file,
                              costly.line == 0 ? Cell() : Cell(std::uint64_t{costly.line}), costly.function,
                              costly.variable, costly.costShare, share(costly.lineUse),
                              costly.stride ? step(*costly.stride) : Cell(), share(costly.prefetched),
                              costly.advice()});
    return table;
}

Table geometryTable(const GeometrySweep& sweep)
{
    Table table{{"sets", "ways", "line", "size", "references", "misses"}};
    for (std::size_t bits = 0; bits <= GeometrySweep::mostSetBits; ++bits) {
        for (std::uint32_t ways = 1; ways <= GeometrySweep::mostWays; ++ways) {
            const Geometry geometry = sweep.geometry(bits, ways);
            table.rows.push_back({geometry.sets, std::uint64_t{ways}, geometry.line.count(), geometry.size().count(),
                                  sweep.references, sweep.missesOf(bits, ways)});
        }
    }
    return table;
}

Table reuseTable(const LineReuses& reuses, Bytes line)
{
    Table table{{"from", "to", "line", "references"}};
    for (std::size_t octave = 0; octave < reuses.byOctave.size(); ++octave)
        table.rows.push_back({octaveStart(octave), octaveStart(octave + 1) - 1, line.count(), reuses.byOctave[octave]});
    table.rows.push_back({"inf", "inf", line.count(), reuses.firstUses});
    return table;
}

std::string whyUngroupable(const MissProfile& profile, Grouping grouping)
{
    if (profile.has(grouping))
        return {};
    return fmt::format("this trace names no {}; record the program with CacheScope to have them",
                       profile.naming == Naming::None ? "instructions, lines, functions or variables"
                                                      : "functions or variables, only its instructions' addresses");
}

} // namespace cachescope
