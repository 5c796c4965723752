#include "engine/trace/opened_trace.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/input/decompression.h"
#include "engine/input/encoding.h"

#include <fmt/core.h>

namespace cachescope {
namespace {

constexpr std::size_t deepestCompression = 3;
constexpr std::size_t encodingEvidence = 4096;
constexpr std::size_t fewestLiveLines = 3;
constexpr std::chrono::milliseconds liveWait{100};

std::optional<Bytes> blockSizeFor(const Reading& reading, const ReadOptions& options, std::string_view title)
{
    if (options.wholeRequests && options.blockSize)
        throw UsageError("--whole-requests and --block-size exclude each other");
    if (options.blockSize && (options.blockSize->count() == 0 || options.blockSize->count() > limits::blockSize))
        throw UsageError("--block-size must be from 1 B to " + shortBytes(Bytes(limits::blockSize)));
    if (options.blockSize && !reading.defaultBlockSize && !reading.hasNumericKeys)
        throw UsageError(fmt::format("--block-size needs addresses, and this trace ({}) has none", title));
    if (options.wholeRequests)
        return std::nullopt;
    return options.blockSize ? options.blockSize : reading.defaultBlockSize;
}

} // namespace

DecodedSource::DecodedSource(const TraceSource& source, const ReadOptions& options, RunMode mode, std::stop_token stop)
    : m_mode(mode)
    , m_stop(std::move(stop))
{
    const bool namedBinary = !options.format.empty() && formatNamed(options.format).isBinary;
    auto opened = source.open();
    m_source = opened.get();
    m_stream = std::make_unique<PeekableStream>(std::move(opened));
    while (m_layers.size() < deepestCompression) {
        peek(compressionMagicLength, 4);
        const std::string_view compression = compressionOf(m_stream->peeked());
        if (compression.empty())
            break;
        m_layers.emplace_back(compression);
        m_stream = std::make_unique<PeekableStream>(decompress(compression, std::move(m_stream)));
    }
    if (namedBinary)
        return;
    peek(encodingEvidence, 4);
    const Encoding encoding = encodingOf(m_stream->peeked());
    // A binary record may start with the same bytes as a byte-order mark.
    const bool textFollows = encoding.wideName.empty() || m_stream->peeked().find('\n') != std::string_view::npos
                             || m_stream->peeked().size() < encodingEvidence
                             || !encodingOf(m_stream->peeked().substr(4)).wideName.empty() || encoding.markLength == 4;
    const bool holdsZeroRuns = encoding.wideName.starts_with("UTF-16")
                               && contains(m_stream->peeked().substr(0, 256), std::string_view("\0\0\0\0", 4));
    if (!textFollows || holdsZeroRuns)
        return;
    m_stream->skip(encoding.markLength);
    if (!encoding.wideName.empty()) {
        m_layers.push_back(encoding.wideName);
        m_stream = std::make_unique<PeekableStream>(convertToUtf8(encoding.wideName, std::move(m_stream)));
    }
}

void DecodedSource::peek(std::size_t wanted, std::size_t atLeast)
{
    const auto deadline = std::chrono::steady_clock::now() + liveWait;
    const bool isLive = m_mode == RunMode::Interactive && !m_source->isRepeatable();
    while (!m_stream->hasEnded() && m_stream->peeked().size() < wanted) {
        throwIfStopped(m_stop);
        if (isLive && m_stream->peeked().size() >= atLeast && std::chrono::steady_clock::now() >= deadline)
            return;
        m_stream->peekMore(wanted);
    }
}

Sample DecodedSource::nextSample()
{
    while (true) {
        peek(Sample::length, m_sampled + 1);
        m_sampled = m_stream->peeked().size();
        Sample sample(m_stream->peeked(), m_stream->hasEnded() && m_stream->breakage().empty());
        if (!maySampleMore() || !sample.isText() || sample.lines().size() >= fewestLiveLines)
            return sample;
    }
}

Detection detect(DecodedSource& decoded, const ReadOptions& options)
{
    while (true) {
        const Sample sample = decoded.nextSample();
        const std::string& breakage = decoded.stream().breakage();
        if (sample.bytes().empty())
            throw InputError(breakage.empty() ? "is empty" : breakage);
        try {
            return detectFormat(sample, options);
        } catch (const InputError&) {
            if (!breakage.empty())
                throw InputError(breakage + ", and the part before is in no known trace format");
            // A few more lines may settle it; past that, the user should hear of it now.
            if (!decoded.maySampleMore() || sample.lines().size() > Sample::headerDepth)
                throw;
        }
    }
}

TraceInfo describeTrace(const TraceSource& source, const Detection& detection, const ReadOptions& options,
                        const std::vector<std::string>& layers)
{
    const Reading& reading = detection.reading;
    TraceInfo info;
    info.name = source.name;
    info.format = detection.format->name;
    info.options = options;
    info.kind = reading.kind;
    info.blockSize = blockSizeFor(reading, options, detection.format->title);
    info.isSized = reading.hasSizes && !info.blockSize;
    info.hasAddresses = reading.defaultBlockSize || reading.hasNumericKeys;
    info.clock = reading.clock;
    info.suggestedCapacity = reading.suggestedCapacity;
    info.warnings = reading.warnings;
    info.notes = reading.notes;

    std::vector<std::string> parts{std::string(detection.format->title)};
    if (!layers.empty())
        parts.front() += fmt::format(" ({})", joined(layers, ", "));
    parts.insert(parts.end(), reading.details.begin(), reading.details.end());
    if (info.blockSize)
        parts.push_back(fmt::format("split into {} blocks", shortBytes(*info.blockSize)));
    else if (reading.defaultBlockSize)
        parts.emplace_back("each request one object");
    info.reading = joined(parts, ", ");
    return info;
}

void namingSource(const TraceSource& source, const std::function<void()>& work)
{
    const auto named = [&](const std::exception& error) {
        return fmt::format("{}: {}", source.path.empty() ? source.name : printable(source.path), error.what());
    };
    try {
        work();
    } catch (const AmbiguousInput& error) {
        throw AmbiguousInput(named(error));
    } catch (const InputError& error) {
        throw InputError(named(error));
    } catch (const ResourceError& error) {
        throw ResourceError(named(error));
    }
}

} // namespace cachescope
