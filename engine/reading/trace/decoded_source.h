#pragma once

#include "engine/reading/formats/text/sample.h"
#include "engine/reading/input/archive.h"
#include "engine/reading/input/trace_source.h"
#include "engine/reading/trace/run_mode.h"

namespace cachescope {

class RecordingStream;

/// A source with its compression, archive and text encoding taken off.
class DecodedSource
{
public:
    DecodedSource(const TraceSource& source, const ReadOptions& options, RunMode mode, std::stop_token stop);

    /// The traces in an archive, as far as they can be listed quickly. Empty for any other file.
    static std::vector<ArchiveMember> membersOf(const TraceSource& source, const std::stop_token& stop);

    /// Reads until there is a sample to decide from. Each further call waits for a longer one.
    Sample nextSample();
    /// Whether a later sample could hold more.
    bool maySampleMore() const { return !m_stream->hasEnded() && m_stream->peeked().size() < Sample::length; }

    PeekableStream& stream() { return *m_stream; }
    const SourceStream& source() const { return *m_source; }
    /// Null unless the source is the recording of a program.
    RecordingStream* recording() { return m_recording; }
    /// "gzip", "day1.csv in tar", "UTF-16LE"
    const std::vector<std::string>& layers() const { return m_layers; }

private:
    DecodedSource(const TraceSource& source, RunMode mode, std::stop_token stop);

    void removeCompression();
    void enterArchive(const TraceSource& source, const std::string& member);
    void unpackRecording();
    void convertText();
    void peek(std::size_t wanted, std::size_t atLeast);

    RunMode m_mode;
    std::stop_token m_stop;
    const SourceStream* m_source = nullptr;
    RecordingStream* m_recording = nullptr;
    std::unique_ptr<PeekableStream> m_stream;
    std::vector<std::string> m_layers;
    std::size_t m_sampled = 0;
};

} // namespace cachescope
