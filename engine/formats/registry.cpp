#include "engine/formats/registry.h"

#include "engine/core/text.h"
#include "engine/formats/foreign_files.h"
#include "engine/formats/tokenizer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace cachescope {
namespace {

constexpr bool text = false;
constexpr bool binary = true;

constexpr auto formats = std::to_array<Format>({
    {"lcs", "libCacheSim lcs trace", binary, probes::lcs},
    {"vscsi", "vscsi block trace", binary, probes::vscsi},
    {"oracleGeneral", "libCacheSim oracleGeneral trace", binary, probes::oracleGeneral},
    {"champsim", "ChampSim instruction trace", binary, probes::champSim},
    {"champsim-cloudsuite", "ChampSim CloudSuite trace", binary, probes::champSimCloudSuite},
    {"u32le", "32-bit little-endian keys", binary, probes::u32le},
    {"u32be", "32-bit big-endian keys", binary, probes::u32be},
    {"u64le", "64-bit little-endian keys", binary, probes::u64le},
    {"u64be", "64-bit big-endian keys", binary, probes::u64be},
    {"lackey", "valgrind lackey trace", text, probes::lackey},
    {"drmemtrace", "DynamoRIO drmemtrace view", text, probes::drmemtrace},
    {"perf-mem", "perf mem samples", text, probes::perfMem},
    {"perf-script", "perf script samples", text, probes::perfScript},
    {"blkparse", "blkparse block trace", text, probes::blkparse},
    {"fio", "fio I/O log", text, probes::fio},
    {"weblog", "Web server log", text, probes::webLog},
    {"redis", "Redis MONITOR log", text, probes::redis},
    {"pinatrace", "Pin pinatrace", text, probes::pinatrace},
    {"msr", "MSR block trace", text, probes::msr},
    {"spc", "SPC block trace", text, probes::spc},
    {"alibaba", "Alibaba block trace", text, probes::alibaba},
    {"tencent", "Tencent block trace", text, probes::tencent},
    {"twitter", "Twitter cache trace", text, probes::twitter},
    {"ibm", "IBM object store trace", text, probes::ibm},
    {"vscsi-csv", "vscsi block trace as CSV", text, probes::vscsiCsv},
    {"meta", "Meta kvcache trace", text, probes::meta},
    {"load-store", "Load/store address trace", text, probes::loadStore},
    {"address-op", "Address trace with R/W", text, probes::addressAndOp},
    {"table", "Table", text, probes::table},
    {"xdin", "Dinero extended din trace", text, probes::extendedDin},
    {"course", "Course format (capacity, count, keys)", text, probes::course},
    {"din", "Dinero din trace", text, probes::din},
    {"arc", "ARC block trace", text, probes::arc},
    {"webcachesim", "webcachesim trace", text, probes::webCacheSim},
    {"sequence", "Reference string", text, probes::sequence},
    {"keys", "Key list", text, probes::keyList},
});

[[noreturn]] void askForOptions(const Evidence& evidence)
{
    const Sample& sample = evidence.sample;
    if (!sample.isText())
        throw AmbiguousInput("is binary data in no known trace format. If it holds bare keys, give their width and "
                             "byte order with --format u32le, u32be, u64le or u64be");
    if (sample.lines().empty())
        throw InputError("has no accesses: it holds only empty lines and comments");
    const Sample::Line& first = sample.lines().front();
    throw AmbiguousInput(fmt::format("is in no known trace format (line {} is \"{}\"). If it is a table, name its key "
                                     "with --key-column; if every word is a key, use --format sequence; if every "
                                     "line is one, --format keys",
                                     first.number, printable(first.text.substr(0, 60))));
}

} // namespace

std::span<const Format> allFormats()
{
    return formats;
}

const Format& formatNamed(std::string_view name)
{
    const std::string wanted = lowerCased(name);
    std::vector<std::string> names;
    for (const Format& format : formats) {
        if (lowerCased(format.name) == (wanted == "csv" ? "table" : wanted))
            return format;
        names.emplace_back(format.name);
    }
    std::sort(names.begin(), names.end());
    throw UsageError(fmt::format("unknown format '{}'; choose from {}", printable(name), joined(names, ", ")));
}

Detection detectFormat(const Sample& sample, const ReadOptions& options)
{
    Evidence evidence{sample, options};
    evidence.separator = options.separator ? *options.separator : guessSeparator(sample);

    if (!options.format.empty() || options.columns.any()) {
        const Format& format = formatNamed(options.format.empty() ? "table" : options.format);
        if (options.columns.any() && format.name != "table")
            throw UsageError(fmt::format("--key-column and its kin apply to --format table, not {}", format.name));
        evidence.forced = true;
        if (auto reading = format.probe(evidence))
            return {&format, std::move(*reading)};
        throw InputError(fmt::format("does not start like the {} format", format.name));
    }

    if (const std::string_view kind = foreignFileKind(sample); !kind.empty())
        throw InputError(fmt::format("is {}, not a trace in a known format", kind));
    for (const Format& format : formats) {
        if (format.isBinary == sample.isText())
            continue;
        if (auto reading = format.probe(evidence))
            return {&format, std::move(*reading)};
    }
    askForOptions(evidence);
}

} // namespace cachescope
