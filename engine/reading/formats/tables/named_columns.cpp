// Tables whose columns are found by their header or named by the user.

#include "engine/core/text.h"
#include "engine/reading/formats/detection/probes.h"
#include "engine/reading/formats/tables/table_reading.h"

#include <algorithm>

namespace cachescope {
namespace {

bool hasColumns(const Evidence& evidence, std::initializer_list<std::string_view> names)
{
    return std::all_of(names.begin(), names.end(), [&](auto name) { return evidence.table().columnNamed(name); });
}

} // namespace

std::optional<Reading> probes::vscsiCsv(const Evidence& evidence)
{
    if (!hasColumns(evidence, {"version", "time", "op", "size", "lbn"}))
        return std::nullopt;
    return readTable(evidence, Dialect{.ops = scsiWords});
}

std::optional<Reading> probes::meta(const Evidence& evidence)
{
    if (!hasColumns(evidence, {"key", "op", "size"}) || (!evidence.forced && !hasColumns(evidence, {"op_count"})))
        return std::nullopt;
    // Some files have bare hex keys, of which a few would pass for decimal.
    return readTable(evidence, Dialect{.hasTextKeys = true});
}

std::optional<Reading> probes::metaCdn(const Evidence& evidence)
{
    if (!hasColumns(evidence, {"cacheKey", "objectSize", "responseSize", "rangeStart"}))
        return std::nullopt;
    return readTable(evidence, Dialect{.hasTextKeys = true});
}

std::optional<Reading> probes::tectonic(const Evidence& evidence)
{
    if (!hasColumns(evidence, {"block_id", "io_offset", "io_size", "op_name"}))
        return std::nullopt;
    return readTable(evidence, Dialect());
}

std::optional<Reading> probes::jsonLines(const Evidence& evidence)
{
    return evidence.table().isJson ? readTable(evidence) : std::nullopt;
}

std::optional<Reading> probes::table(const Evidence& evidence)
{
    const TableShape& shape = evidence.table();
    if (!evidence.forced && (shape.width < 2 || shape.isJson))
        return std::nullopt;
    std::optional<Reading> reading = readTable(evidence);
    if (!reading || evidence.forced || !isBlank(evidence.separator))
        return reading;
    // A line of prose with "key" or "page" in it can pass for a header, so the rows must be readable too.
    const Sample::Score score = evidence.sample.score(*reading);
    const bool isMostlyRead = evidence.separator == '\t' ? score.records >= score.damaged : score.isMostlyGood();
    return isMostlyRead ? reading : std::nullopt;
}

} // namespace cachescope
