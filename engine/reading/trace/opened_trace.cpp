#include "engine/reading/trace/opened_trace.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/reading/records/choice.h"
#include "engine/reading/trace/reading_rules.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

void requireColumnsForUnits(const Reading& reading, const ReadOptions& options, std::string_view title)
{
    if (options.addressUnit && !(reading.columns && reading.columns->addressUnit))
        throw UsageError(
            fmt::format("an address unit needs a column of addresses, and this trace ({}) has none", title));
    if (options.sizeUnit && !(reading.columns && reading.columns->firstWith(Role::Size)))
        throw UsageError(fmt::format("a size unit needs a column of sizes, and this trace ({}) has none", title));
}

std::optional<Bytes> blockSizeFor(const Reading& reading, const ReadOptions& options, std::string_view title)
{
    if (options.wholeRequests && options.blockSize)
        throw UsageError("whole requests and a block size exclude each other",
                         {Setting::WholeRequests, Setting::BlockSize});
    if (options.blockSize && (options.blockSize->count() == 0 || options.blockSize->count() > limits::blockSize))
        throw UsageError("the block size must be from 1 B to " + shortBytes(Bytes(limits::blockSize)),
                         {Setting::BlockSize});
    if (options.blockSize && !reading.defaultBlockSize && !reading.hasNumericKeys)
        throw UsageError(fmt::format("a block size needs addresses, and this trace ({}) has none", title),
                         {Setting::BlockSize});
    if (options.wholeRequests)
        return std::nullopt;
    return options.blockSize ? options.blockSize : reading.defaultBlockSize;
}

/// `inspect` gets the sample that settled the format.
Detection detectWith(DecodedSource& decoded, const ReadOptions& options,
                     const std::function<void(const Sample&, Detection&)>& inspect)
{
    while (true) {
        const Sample sample = decoded.nextSample();
        const std::string& breakage = decoded.stream().breakage();
        if (sample.bytes().empty())
            throw InputError(breakage.empty() ? "is empty" : breakage);
        // A few more lines may settle the format; past those, the user should hear of the doubt now.
        const bool mayWait = decoded.maySampleMore() && sample.lines().size() <= Sample::headerDepth;
        try {
            Detection detection = detectFormat(sample, options);
            if (!detection.guess || !mayWait) {
                inspect(sample, detection);
                return detection;
            }
        } catch (const InputError&) {
            if (!breakage.empty())
                throw InputError(breakage + ", and the part before is in no known trace format");
            if (!mayWait)
                throw;
        }
    }
}

} // namespace

Detection detect(DecodedSource& decoded, const ReadOptions& options)
{
    return detectWith(decoded, options, [](const Sample&, Detection&) {});
}

Detection detectAndSettlePlayback(DecodedSource& decoded, ReadOptions& options)
{
    return detectWith(decoded, options, [&](const Sample& sample, Detection& detection) {
        if (options.playback || options.blockSize || detection.reading.defaultBlockSize)
            return;
        RecordBatch records;
        sample.parse(detection.reading, records);
        TraceInfo firstRecords;
        firstRecords.counts.hasCommands = records.hasCommandBefore(records.end());
        options.playback = playbackSuggestedBy(firstRecords);
        if (options.playback)
            detection = detectFormat(sample, options);
    });
}

TraceInfo describeTrace(const TraceSource& source, const Detection& detection, const ReadOptions& options,
                        const std::vector<std::string>& layers)
{
    const Reading& reading = detection.reading;
    requireColumnsForUnits(reading, options, detection.format->title);
    TraceInfo info;
    info.name = options.member.empty() ? source.name : source.name + '/' + printable(options.member);
    info.format = detection.format->name;
    info.options = options;
    if (!options.playback)
        info.options.playback = reading.playback;
    info.observedServer = reading.observedServer;
    // A number of records that the user gives must mean what it says.
    const bool choosesRecords =
        options.skip != Records() || options.warmup != Records() || options.limit || options.ops != Ops::All;
    if (reading.observedServer && !choosesRecords && !info.playback().isPlain())
        info.options.warmup = reading.observedServer->warmup;
    info.kind = reading.kind;
    info.blockSize = blockSizeFor(reading, options, detection.format->title);
    info.isSized = reading.hasSizes && !info.blockSize;
    info.hasAddresses = reading.defaultBlockSize || reading.hasNumericKeys;
    info.clock = reading.clock;
    info.suggestedCapacity = reading.suggestedCapacity;
    info.warnings = reading.warnings;
    info.notes = reading.notes;
    if (detection.guess) {
        info.warnings.insert(info.warnings.begin(), detection.guess->warning);
        info.choices = detection.guess->choices;
    }

    if (const auto* rules = info.playback().rules<ReadingRules>())
        rules->prepare(info, reading, detection.format->title);

    std::vector<std::string> parts{std::string(detection.format->title)};
    if (!layers.empty())
        parts.front() += fmt::format(" ({})", joined(layers, ", "));
    parts.insert(parts.end(), reading.details.begin(), reading.details.end());
    if (info.blockSize)
        parts.push_back(fmt::format("split into {} blocks", shortBytes(*info.blockSize)));
    else if (reading.defaultBlockSize)
        parts.emplace_back("each request one object");
    info.reading = joined(parts, ", ");
    if (const std::string use =
            reading.columns ? reading.columns->summary(info.playbackKind().playsCommands) : reading.fieldUse;
        !use.empty())
        info.reading += fmt::format(" ({})", use);
    return info;
}

std::vector<Choice> choicesAmong(const std::vector<ArchiveMember>& members)
{
    std::vector<Choice> choices;
    choices.reserve(members.size());
    for (const ArchiveMember& member : members)
        choices.push_back({.label = member.size ? shortBytes(*member.size) : "of unknown size", .member = member.name});
    return choices;
}

void namingSource(const TraceSource& source, const std::function<void()>& work)
{
    const auto named = [&](const std::exception& error) {
        return fmt::format("{}: {}", source.path.empty() ? source.name : printable(source.path), error.what());
    };
    try {
        work();
    } catch (const UnsettledMember& error) {
        throw UnsettledInput(named(error), choicesAmong(error.members()));
    } catch (const UnsettledInput& error) {
        throw UnsettledInput(named(error), error.choices());
    } catch (const AmbiguousInput& error) {
        throw AmbiguousInput(named(error));
    } catch (const InputError& error) {
        throw InputError(named(error), error.remedies());
    } catch (const ResourceError& error) {
        throw ResourceError(named(error), error.remedies());
    }
}

} // namespace cachescope
