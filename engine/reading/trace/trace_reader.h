#pragma once

#include "engine/reading/trace/opened_trace.h"
#include "engine/reading/trace/read_pipeline.h"
#include "engine/reading/trace/trace_stream.h"

namespace cachescope {

/// Reads a trace once, from opening it to the verdict on how that went.
class TraceReader
{
public:
    /// Opens the source and detects its format.
    TraceReader(TraceSource source, const ReadOptions& options, std::stop_token stop = {},
                RunMode mode = RunMode::Batch);

    /// A stop request ends the reading early, and the result is marked partial.
    void read(const AccessSink& sink);

    /// For a memory trace, before read(): the exact references are kept too.
    void keepReferences() { m_keepsReferences = m_info.isMemory(); }
    /// Instead of read(), when nothing else is wanted. Of a recording, only the records are then counted, and `seen` is
    /// called between its frames.
    void readReferences(const std::function<void(const ReadProgress&)>& seen = {});
    /// Null unless the trace is a recording, which can be played again from its own file. It grows in readReferences().
    const std::shared_ptr<const TraceStream>& stream() const { return m_stream; }
    /// Null unless the references were kept.
    const std::shared_ptr<const ReferenceLog>& references() const { return m_references; }

    /// Counts and most warnings are there once read() has returned.
    const TraceInfo& info() const { return m_info; }
    bool isRepeatable() const { return m_decoded->source().isRepeatable(); }
    /// The number of ids given out.
    std::size_t keyCount() const { return m_builder->sampledKeys(); }
    /// Frees the keys' memory.
    void dropNames() { m_builder->dropNames(); }
    KeyNames takeNames() { return m_builder->takeNames(); }
    ObjectSizes takeSizes() { return m_builder->takeSizes(); }

private:
    void skim(const std::function<void(const ReadProgress&)>& seen);
    void takeRemarksOfSource();
    void refuseWarningsIfStrict() const;
    void conclude(bool reachedEnd, const std::string& breakage);
    [[noreturn]] void refuseEmpty() const;

    TraceSource m_source;
    std::stop_token m_stop;
    std::unique_ptr<DecodedSource> m_decoded;
    Reading m_reading;
    TraceInfo m_info;
    std::unique_ptr<AccessBuilder> m_builder;
    bool m_keepsReferences = false;
    std::shared_ptr<const ReferenceLog> m_references;
    std::shared_ptr<const TraceStream> m_stream;
};

} // namespace cachescope
