#include "app/common_options.h"

#include "app/stores/store_options.h"
#include "engine/core/humanize.h"
#include "engine/core/named_rows.h"
#include "engine/core/resources.h"
#include "engine/curves/simulation.h"
#include "engine/policies/plugins/plugin.h"
#include "engine/reading/formats/detection/registry.h"
#include "engine/session/messages/choice_flags.h"
#include "engine/session/messages/setting_names.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

using Text = const std::string&;

void declareColumnOptions(Arguments arguments, ReadOptions& options)
{
    ColumnChoices& columns = options.columns;
    arguments.option("--key-column", "COLUMNS", "The key: a header name or a number from 1, or several, as 2,3",
                     [&](Text text) { columns.key = text; });
    arguments.option("--volume-column", "COLUMNS", "What keeps equal keys apart: a device, file or host; or none",
                     [&](Text text) { columns.volume = text; });
    arguments.option("--size-column", "COLUMN", "The size, or none", [&](Text text) { columns.size = text; });
    arguments.option("--time-column", "COLUMN", "The time, or none", [&](Text text) { columns.time = text; });
    arguments.option("--op-column", "COLUMN", "The operation, or none", [&](Text text) { columns.op = text; });
    arguments.option("--address-unit", "SIZE", "The key is an address in units of this, such as 512",
                     [&](Text text) { options.addressUnit = bytesArgument(text); });
    arguments.option("--size-unit", "SIZE", "The size is in units of this",
                     [&](Text text) { options.sizeUnit = bytesArgument(text); });
    arguments.option("--separator", "NAME", "comma, semicolon, tab, bar or space",
                     [&](Text text) { options.separator = parseSeparator(text); });
    arguments.flag("--header", "The first row is a header", [&] { options.hasHeader = true; });
    arguments.flag("--no-header", "The first row is data", [&] { options.hasHeader = false; });
}

void declareResourceOptions(Arguments arguments, ReadOptions& options)
{
    arguments.option("--sample", "RATE", "Estimate from this share of the keys, such as 0.01", [&](Text text) {
        options.sampleRate = shareArgument(text);
        if (options.sampleRate == 0)
            throw UsageError("the rate must be above 0");
    });
    arguments.option("--memory", "SIZE", "Past this, data goes to temporary files (default: half of all)",
                     [](Text text) { resources::setMemoryLimit(bytesArgument(text)); });
    arguments.option("--threads", "N", "Default: all cores. Results never depend on it", [](Text text) {
        resources::setThreads(static_cast<unsigned>(std::min<std::uint64_t>(countArgument(text, 1), 1024)));
    });
}

} // namespace

std::uint64_t countArgument(const std::string& text, std::uint64_t lowest)
{
    const auto count = parseCount(text);
    if (!count || *count < lowest || *count > INT64_MAX)
        throw UsageError(fmt::format("'{}' is no whole number from {} up", printable(text), lowest));
    return *count;
}

Bytes bytesArgument(const std::string& text)
{
    const auto bytes = parseBytes(text);
    if (!bytes || bytes->count() == 0)
        throw UsageError(fmt::format("'{}' is no size, such as 64, 4KiB or 2GiB", printable(text)));
    return *bytes;
}

double shareArgument(const std::string& text)
{
    const auto share = parseShare(text);
    if (!share)
        throw UsageError(fmt::format("'{}' is no share from 0 to 1, such as 0.9 or 90%", printable(text)));
    return *share;
}

std::size_t choiceArgument(const std::string& text, std::string_view words)
{
    if (const auto index = indexAmong(lowerCased(text), words))
        return *index;
    throw UsageError(fmt::format("'{}' is none of {}", printable(text), joined(splitAt(words, ' '), ", ")));
}

std::string wrappedList(const std::vector<std::string>& names)
{
    std::string text;
    std::size_t lineStart = 0;
    for (const std::string& name : names) {
        const bool wraps = text.empty() || text.size() - lineStart > 56;
        text += wraps ? "\n" : " ";
        lineStart = wraps ? text.size() : lineStart;
        text += name;
    }
    return text;
}

void declareReadOptions(const Arguments& arguments, ReadOptions& options)
{
    Arguments input = arguments.under("Reading the trace");
    input.option("--member", "NAME", "The file to read in a tar or zip archive",
                 [&](Text text) { options.member = text; });
    input.option("--format", "NAME", "Overrides detection:" + wrappedList(namesIn(allFormats())),
                 [&](Text text) { options.format = formatNamed(text).name; });
    input.option("--block-size", "SIZE", "Default: 64 for memory, 4096 for storage, 512 for ARC traces",
                 [&](Text text) { options.blockSize = bytesArgument(text); });
    input.flag("--whole-requests", "Each record is one object, keyed by where it starts",
               [&] { options.wholeRequests = true; });
    input.option("--ops", "LIST", "Any of read,write,fetch (default: all)", [&](Text text) {
        options.ops = parseOps(text);
        options.keepsFetchesForHardware = false;
    });
    input.option("--skip", "N", "Drop the first N records",
                 [&](Text text) { options.skip = Records(countArgument(text)); });
    input.option("--limit", "N", "Keep only the next N",
                 [&](Text text) { options.limit = Records(countArgument(text, 1)); });
    input.option("--warmup", "N", "The first N of those fill caches without being counted",
                 [&](Text text) { options.warmup = Records(countArgument(text)); });
    input.flag("--strict", "Make every warning an error", [&] { options.strict = true; });
    declareColumnOptions(arguments.under("Tables"), options);
    declareStoreOptions(arguments, options);
    declareResourceOptions(arguments.under("Large traces"), options);
}

void declareUnitOption(Arguments& arguments, std::optional<Unit>& unit)
{
    arguments.option("--unit", "UNIT", "For sized objects: objects (default) or bytes",
                     [&](Text text) { unit = static_cast<Unit>(choiceArgument(text, "objects bytes")); });
}

void declareMetricOption(Arguments& arguments, std::optional<Metric>& metric)
{
    arguments.option("--metric", "METRIC", "For sized objects, what hit rates count: requests (default) or bytes",
                     [&](Text text) { metric = static_cast<Metric>(choiceArgument(text, "requests bytes")); });
}

void declareSeedOption(Arguments& arguments, std::uint64_t& seed)
{
    arguments.option("--seed", "N", seedHelp, [&](Text text) { seed = countArgument(text); });
}

void declareLatencyOption(Arguments& arguments, std::optional<Latencies>& latencies)
{
    arguments.option("--latency", "HIT,MISS", "Such as 4ns,100ns: shows the mean access time", [&](Text text) {
        const std::vector<std::string> parts = splitAt(text, ',');
        if (parts.size() != 2)
            throw UsageError("give the latency of a hit and of a miss, such as 4ns,100ns");
        latencies = Latencies{parseLatency(parts[0]), parseLatency(parts[1])};
    });
}

std::string policyHelp(std::string_view defaults)
{
    return fmt::format("Default: {}, and any plugins.\n'all', or any of these, as NAME or "
                       "NAME:key=value;\n'cachescope-cli policies' lists the keys:{}",
                       defaults, wrappedList(namesOf(allPolicies())));
}

void declarePluginOption(Arguments& arguments, std::vector<Policy>& plugins)
{
    arguments.repeatedOption("--plugin", "FILE", "Loads a policy of your own from a shared library", [&](Text text) {
        if (const Policy policy = loadPlugin(text); std::find(plugins.begin(), plugins.end(), policy) == plugins.end())
            plugins.push_back(policy);
    });
}

void reportLaterWarnings(const TraceInfo& reported, const TraceInfo& info)
{
    for (const std::string& warning : std::span(info.warnings).subspan(reported.warnings.size()))
        fmt::print(stderr, "warning: {}: {}\n", info.name, warning);
}

void reportRemarks(const TraceInfo& info)
{
    for (const std::string& warning : info.warnings)
        fmt::print(stderr, "warning: {}: {}{}\n", info.name, warning,
                   &warning == info.warnings.data() ? choicesAsFlags(info.choices) : "");
    for (const std::string& note : info.notes)
        fmt::print(stderr, "note: {}: {}\n", info.name, note);
    if (const std::string hint = playbackHint(info, Audience::CommandLine); !hint.empty())
        fmt::print(stderr, "note: {}: {}\n", info.name, hint);
    if (info.sampling().isActive())
        fmt::print(stderr, "note: {}: sampled at {}%; the figures are estimates\n", info.name,
                   significant(info.options.sampleRate * 100, 4));
}

} // namespace cachescope
