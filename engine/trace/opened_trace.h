#pragma once

#include "engine/formats/registry.h"
#include "engine/input/trace_source.h"
#include "engine/trace/trace_info.h"

namespace cachescope {

/// With someone watching, detection on a slow source settles for the first few lines rather than wait for a full
/// sample, and background threads give way to the window.
enum class RunMode : std::uint8_t { Batch, Interactive };

/// A source with its compression and text encoding taken off.
class DecodedSource
{
public:
    DecodedSource(const TraceSource& source, const ReadOptions& options, RunMode mode, std::stop_token stop);

    /// Reads until there is a sample to decide from. Each further call waits for a longer one.
    Sample nextSample();
    /// Whether a later sample could hold more.
    bool maySampleMore() const { return !m_stream->hasEnded() && m_stream->peeked().size() < Sample::length; }

    PeekableStream& stream() { return *m_stream; }
    const SourceStream& source() const { return *m_source; }
    /// "gzip", "UTF-16LE"
    const std::vector<std::string>& layers() const { return m_layers; }

private:
    void peek(std::size_t wanted, std::size_t atLeast);

    RunMode m_mode;
    std::stop_token m_stop;
    const SourceStream* m_source = nullptr;
    std::unique_ptr<PeekableStream> m_stream;
    std::vector<std::string> m_layers;
    std::size_t m_sampled = 0;
};

/// Detects the format, waiting for more of a slow source while the answer is unclear.
Detection detect(DecodedSource& decoded, const ReadOptions& options);

/// Everything that is known before the first record is read. Throws UsageError if an option does not fit the format.
TraceInfo describeTrace(const TraceSource& source, const Detection& detection, const ReadOptions& options,
                        const std::vector<std::string>& layers);

/// Runs `work`, and puts the source's name in front of any complaint about the input.
void namingSource(const TraceSource& source, const std::function<void()>& work);

} // namespace cachescope
