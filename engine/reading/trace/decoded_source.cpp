#include "engine/reading/trace/decoded_source.h"

#include "engine/core/text.h"
#include "engine/features/programs/recording/recording_stream.h"
#include "engine/reading/formats/detection/registry.h"
#include "engine/reading/input/decompression.h"
#include "engine/reading/input/encoding.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

constexpr std::size_t deepestCompression = 3;
/// How many bytes show a compression, an archive or an encoding.
constexpr std::size_t headLength = 4096;
constexpr std::size_t fewestLiveLines = 3;
constexpr std::chrono::milliseconds liveWait{100};

} // namespace

DecodedSource::DecodedSource(const TraceSource& source, RunMode mode, std::stop_token stop)
    : m_mode(mode)
    , m_stop(std::move(stop))
{
    auto opened = source.open();
    m_source = opened.get();
    m_stream = std::make_unique<PeekableStream>(std::move(opened));
    removeCompression();
}

DecodedSource::DecodedSource(const TraceSource& source, const ReadOptions& options, RunMode mode, std::stop_token stop)
    : DecodedSource(source, mode, std::move(stop))
{
    if (!archiveKindOf(m_stream->peeked()).empty())
        enterArchive(source, options.member);
    else if (!options.member.empty())
        throw UsageError(fmt::format("{} is no tar or zip archive, so it has no members", source.name));
    if (isRecording(m_stream->peeked()))
        unpackRecording();
    else if (options.format.empty() || !formatNamed(options.format).isBinary)
        convertText();
}

std::vector<ArchiveMember> DecodedSource::membersOf(const TraceSource& source, const std::stop_token& stop)
{
    DecodedSource outer(source, RunMode::Batch, stop);
    if (archiveKindOf(outer.m_stream->peeked()).empty())
        return {};
    if (outer.m_layers.empty() && !source.path.empty())
        return membersOfFile(source.path, stop);
    return firstMembersOf(std::move(outer.m_stream), stop);
}

void DecodedSource::removeCompression()
{
    for (std::size_t depth = 0;; ++depth) {
        peek(headLength, 4);
        const std::string_view compression = compressionOf(m_stream->peeked());
        if (compression.empty() || depth == deepestCompression)
            return;
        m_layers.emplace_back(compression);
        m_stream = std::make_unique<PeekableStream>(decompress(compression, std::move(m_stream)));
    }
}

void DecodedSource::enterArchive(const TraceSource& source, const std::string& member)
{
    // Otherwise a second member would show only after all of the first had been read.
    if (member.empty() && m_source->isRepeatable()) {
        if (std::vector<ArchiveMember> members = membersOf(source, m_stop); members.size() > 1)
            throw UnsettledMember::several(std::move(members));
    }
    const std::string_view kind = archiveKindOf(m_stream->peeked());
    OpenedMember opened = openMember(std::move(m_stream), member, !m_layers.empty(), m_stop);
    m_layers.push_back(fmt::format("{} in {}", printable(opened.name), kind));
    m_stream = std::make_unique<PeekableStream>(std::move(opened.content));
    removeCompression();
}

void DecodedSource::unpackRecording()
{
    auto recording = std::make_unique<RecordingStream>(std::move(m_stream), *m_source, !m_layers.empty());
    m_recording = recording.get();
    m_stream = std::make_unique<PeekableStream>(std::move(recording));
}

void DecodedSource::convertText()
{
    const Encoding encoding = encodingOf(m_stream->peeked());
    // A binary record may start with the same bytes as a byte-order mark.
    const bool textFollows = encoding.wideName.empty() || m_stream->peeked().find('\n') != std::string_view::npos
                             || m_stream->peeked().size() < headLength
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

} // namespace cachescope
