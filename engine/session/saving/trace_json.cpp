#include "engine/session/saving/trace_json.h"

#include "engine/core/text.h"
#include "engine/session/saving/saving_rules.h"

#include <nlohmann/json.hpp>

namespace cachescope {
namespace {

constexpr std::string_view kindWords = "keys memory storage objects";
constexpr std::string_view clockWords = "none unitless elapsed calendar";

template <typename Tag>
Json toJson(const std::optional<Quantity<Tag>>& quantity)
{
    return quantity ? Json(quantity->count()) : Json();
}

template <typename Amount>
std::optional<Amount> optionalFrom(const Json& json)
{
    return json.is_null() ? std::nullopt : std::optional(Amount(countFrom(json)));
}

std::string dumped(const Json& json, int indent)
{
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

std::vector<std::string> linesFrom(const Json& json)
{
    std::vector<std::string> lines;
    for (const Json& line : json)
        lines.push_back(printable(line.get<std::string>()));
    return lines;
}

Json toJson(const ReadOptions& options)
{
    Json json{{"format", options.format},
              {"separator", options.separator ? Json(separatorName(*options.separator)) : Json()},
              {"header", options.hasHeader ? Json(*options.hasHeader) : Json()},
              {"key_column", options.columns.key},
              {"size_column", options.columns.size},
              {"time_column", options.columns.time},
              {"op_column", options.columns.op},
              {"block_size", toJson(options.blockSize)},
              {"whole_requests", options.wholeRequests},
              {"ops", describe(options.ops)},
              {"skip", options.skip.count()},
              {"limit", toJson(options.limit)},
              {"warmup", options.warmup.count()},
              {"sample_rate", options.sampleRate},
              {"strict", options.strict},
              {"member", options.member},
              {"volume_column", options.columns.volume},
              {"address_unit", toJson(options.addressUnit)},
              {"size_unit", toJson(options.sizeUnit)}};
    if (options.keepsFetchesForHardware.value_or(false))
        json["keeps_fetches_for_hardware"] = true;
    for (const Playback& playback : allPlaybacks())
        playback.rules<SavingRules>()->saveOptions(options, json);
    return json;
}

ReadOptions optionsFrom(const Json& json)
{
    ReadOptions options;
    options.format = json.at("format");
    if (!json.at("separator").is_null())
        options.separator = parseSeparator(json.at("separator").get<std::string>());
    if (!json.at("header").is_null())
        options.hasHeader = json.at("header").get<bool>();
    options.columns = {json.at("key_column"), json.at("size_column"), json.at("time_column"), json.at("op_column")};
    options.blockSize = optionalFrom<Bytes>(json.at("block_size"));
    options.wholeRequests = json.at("whole_requests");
    options.ops = parseOps(json.at("ops").get<std::string>());
    options.skip = Records(countFrom(json.at("skip")));
    options.limit = optionalFrom<Records>(json.at("limit"));
    options.warmup = Records(countFrom(json.at("warmup")));
    options.sampleRate = json.at("sample_rate");
    options.strict = json.at("strict");
    // Older files lack the members from here on.
    options.member = json.value("member", "");
    options.columns.volume = json.value("volume_column", "");
    options.addressUnit = optionalFrom<Bytes>(json.value("address_unit", Json()));
    options.sizeUnit = optionalFrom<Bytes>(json.value("size_unit", Json()));
    if (json.value("keeps_fetches_for_hardware", false))
        options.keepsFetchesForHardware = true;
    for (const Playback& playback : allPlaybacks())
        playback.rules<SavingRules>()->loadOptions(json, options);
    if (!(options.sampleRate > 0 && options.sampleRate <= 1))
        throw InputError("the sampling rate is out of range");
    return options;
}

} // namespace

std::uint64_t countFrom(const Json& json)
{
    if (!json.is_number_unsigned())
        throw InputError("a count is not a whole number");
    return json.get<std::uint64_t>();
}

std::size_t choiceFrom(const Json& json, std::string_view words)
{
    if (const auto index = indexAmong(json.get<std::string>(), words))
        return *index;
    throw InputError("a value is none of: " + std::string(words));
}

Json toJson(const TraceInfo& info)
{
    const TraceCounts& counts = info.counts;
    Json json{{"name", info.name},
              {"format", info.format},
              {"reading", info.reading},
              {"kind", wordAmong(info.kind, kindWords)},
              {"records", counts.countedRecords()},
              {"accesses", counts.countedAccesses()},
              {"distinct", counts.distinct},
              {"block_size", toJson(info.blockSize)},
              {"sized_objects", info.isSized},
              {"object_bytes", counts.footprint.count()},
              {"resized_objects", counts.resizedObjects},
              {"reads", counts.reads},
              {"writes", counts.writes},
              {"fetches", counts.fetches},
              {"non_accesses", counts.nonAccesses},
              {"skipped_lines", counts.skippedLines},
              {"warmup_records", counts.warmupRecords},
              {"warmup_accesses", counts.warmupAccesses},
              {"clock", wordAmong(info.clock, clockWords)},
              {"sampled", info.sampling().isActive()},
              {"partial", info.isPartial},
              {"warnings", info.warnings},
              {"notes", info.notes},
              {"options", toJson(info.options)}};
    for (const Playback& playback : allPlaybacks())
        playback.rules<SavingRules>()->saveCounts(info, json);
    return json;
}

TraceInfo traceInfoFrom(const Json& json)
{
    const auto count = [&](const char* name) { return countFrom(json.at(name)); };
    TraceInfo info;
    info.name = printable(json.at("name").get<std::string>());
    info.format = printable(json.at("format").get<std::string>());
    info.reading = printable(json.at("reading").get<std::string>());
    info.options = optionsFrom(json.at("options"));
    info.kind = static_cast<TraceKind>(choiceFrom(json.at("kind"), kindWords));
    info.blockSize = optionalFrom<Bytes>(json.at("block_size"));
    info.isSized = json.at("sized_objects");
    info.clock = static_cast<ClockKind>(choiceFrom(json.at("clock"), clockWords));
    info.counts = {.records = count("records") + count("warmup_records"),
                   .accesses = count("accesses") + count("warmup_accesses"),
                   .warmupRecords = count("warmup_records"),
                   .warmupAccesses = count("warmup_accesses"),
                   .distinct = count("distinct"),
                   .footprint = Bytes(count("object_bytes")),
                   .resizedObjects = count("resized_objects"),
                   .reads = count("reads"),
                   .writes = count("writes"),
                   .fetches = count("fetches"),
                   .nonAccesses = count("non_accesses"),
                   .skippedLines = count("skipped_lines")};
    for (const Playback& playback : allPlaybacks())
        playback.rules<SavingRules>()->loadCounts(json, info);
    info.isPartial = json.at("partial");
    info.warnings = linesFrom(json.at("warnings"));
    info.notes = linesFrom(json.at("notes"));
    if (info.blockSize == Bytes(0) || info.counts.countedRecords() == 0 || info.counts.records > INT64_MAX)
        throw InputError("the trace's counts are out of range");
    return info;
}

std::string toJsonText(const ReadOptions& options)
{
    return dumped(toJson(options), -1);
}

std::string toJsonText(const TraceInfo& info)
{
    return dumped(toJson(info), 2);
}

ReadOptions readOptionsFrom(std::string_view jsonText)
{
    try {
        return optionsFrom(Json::parse(jsonText));
    } catch (const std::exception&) {
        return {};
    }
}

} // namespace cachescope
