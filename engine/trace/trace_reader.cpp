#include "engine/trace/trace_reader.h"

#include "engine/core/humanize.h"
#include "engine/core/parallel.h"
#include "engine/core/resources.h"
#include "engine/core/text.h"
#include "engine/trace/turnstile.h"

#include <fmt/core.h>

namespace cachescope {

class TraceReader::Pipeline
{
public:
    Pipeline(TraceReader& reader, const AccessSink& sink)
        : m_reader(reader)
        , m_sink(sink)
        , m_chunker(reader.m_decoded->stream(), reader.m_reading.framing)
    {
    }

    void run()
    {
        // Beyond this, the ordered stages are the limit and further threads would only wait.
        constexpr unsigned mostUsefulThreads = 12;
        runOnThreads(std::min(resources::threads(), mostUsefulThreads), [this] {
            Work work{Chunk(), RecordBatch(m_reader.m_info.blockSize)};
            while (process(work)) {
            }
        });
        m_reader.m_watcher(nullptr);
        if (m_failure)
            std::rethrow_exception(m_failure);
    }

    bool reachedEnd() const { return m_reachedEnd && !m_wasCutInsideChunk; }
    const std::string& breakage() const { return m_chunker.breakage(); }

private:
    struct Work
    {
        Chunk chunk;
        RecordBatch records;
        BuiltAccesses built = {};
        Bytes bytesRead = {};
        std::optional<double> fraction = {};
    };

    /// A chunk passes every turnstile even after a failure, or those behind it would wait for ever.
    bool process(Work& work)
    {
        const std::uint64_t ticket = m_tickets++;
        bool hasChunk = false;
        m_reading.await(ticket);
        attempt([&] { hasChunk = takeChunk(work); });
        m_reading.pass();

        if (hasChunk)
            attempt([&] { parse(work); });

        const auto deliver = [&] {
            m_delivering.await(ticket);
            if (m_failed)
                return;
            const ReadProgress progress{work.built.counts, work.built.timeMarks, work.bytesRead, work.fraction};
            m_reader.m_watcher(&progress);
            m_sink(work.built.batch, progress);
        };
        bool hasBatch = false;
        m_building.await(ticket);
        if (hasChunk && !m_isDone)
            attempt([&] { hasBatch = build(work, deliver); });
        m_building.pass();

        m_delivering.await(ticket);
        if (hasBatch)
            attempt(deliver);
        m_delivering.pass();
        return hasChunk;
    }

    bool takeChunk(Work& work)
    {
        if (m_isDone || m_reader.m_stop.stop_requested())
            return false;
        if (!m_chunker.next(work.chunk)) {
            m_reachedEnd = true;
            return false;
        }
        m_bytesRead += work.chunk.bytes().size();
        work.bytesRead = Bytes(m_bytesRead);
        work.fraction = m_reader.m_decoded->source().fractionRead();
        return true;
    }

    void parse(Work& work) const
    {
        work.records.clear();
        if (work.chunk.followsOverlongLine())
            work.records.addDamage(Fault::LineTooLong);
        if (m_reader.m_reading.framing.kind != Framing::Kind::Binary)
            work.chunk.normalizeText();
        m_reader.m_reading.parse(work.chunk, work.records);
    }

    bool build(Work& work, const std::function<void()>& deliver)
    {
        try {
            m_reader.m_builder->add(work.records, work.built, [&] {
                deliver();
                // A few huge records can take longer than the rest of the file.
                throwIfStopped(m_reader.m_stop);
            });
        } catch (const Cancelled&) {
            m_isDone = true;
            m_wasCutInsideChunk = true;
            return false;
        }
        m_isDone = m_reader.m_builder->hasReachedLimit();
        return true;
    }

    template <typename Step>
    void attempt(const Step& step)
    {
        try {
            if (!m_failed)
                step();
        } catch (...) {
            if (!m_failed.exchange(true))
                m_failure = std::current_exception();
        }
    }

    TraceReader& m_reader;
    const AccessSink& m_sink;
    Chunker m_chunker;
    std::atomic<std::uint64_t> m_tickets = 0;
    Turnstile m_reading;
    Turnstile m_building;
    Turnstile m_delivering;
    std::uint64_t m_bytesRead = 0;
    bool m_reachedEnd = false;
    bool m_wasCutInsideChunk = false;
    std::atomic<bool> m_isDone = false;
    std::atomic<bool> m_failed = false;
    std::exception_ptr m_failure;
};

TraceReader::TraceReader(TraceSource source, const ReadOptions& options, std::stop_token stop, Patience patience)
    : m_source(std::move(source))
    , m_stop(std::move(stop))
{
    if (!(options.sampleRate > 0 && options.sampleRate <= 1))
        throw UsageError("the sampling rate must be above 0 and at most 1");
    namingSource(m_source, [&] {
        m_decoded = std::make_unique<DecodedSource>(m_source, options, patience, m_stop);
        Detection detection = detect(*m_decoded, options);
        m_info = describeTrace(m_source, detection, options, m_decoded->layers());
        m_reading = std::move(detection.reading);
    });
    m_decoded->stream().skip(m_reading.headerBytes);
    m_builder = std::make_unique<AccessBuilder>(m_info, m_reading);
}

void TraceReader::read(const AccessSink& sink)
{
    namingSource(m_source, [&] {
        Pipeline pipeline(*this, sink);
        pipeline.run();
        conclude(pipeline.reachedEnd(), pipeline.breakage());
    });
    // Ends a recorded program, and lets the writer of a pipe go.
    m_decoded.reset();
}

void TraceReader::conclude(bool reachedEnd, const std::string& breakage)
{
    m_info.counts = m_builder->counts();
    std::vector<std::string>& warnings = m_info.warnings;
    if (m_builder->damage().count() > 0)
        warnings.push_back(m_builder->damage().describe());
    // What lies past --limit must not matter, though a thread may have read ahead into it.
    if (!m_builder->hasReachedLimit()) {
        m_info.isPartial = !reachedEnd || !breakage.empty();
        if (reachedEnd && !breakage.empty())
            warnings.push_back(breakage);
        if (reachedEnd) {
            m_builder->refuseIfMostlyDamaged();
            for (std::string& mismatch : m_builder->countMismatches())
                warnings.push_back(std::move(mismatch));
            if (std::string closing = m_decoded->source().closingWarning(); !closing.empty())
                warnings.push_back(std::move(closing));
        }
    }
    if (m_info.counts.countedAccesses() == 0 || m_builder->sampledKeys() == 0)
        throwIfStopped(m_stop);
    refuseIfNothingCounts();
    if (m_info.sampling().isActive() && m_builder->sampledKeys() < Sampling::fewestTrustedKeys)
        warnings.push_back(fmt::format("the sample holds only {}, too small to trust; raise the sampling rate",
                                       counted(m_builder->sampledKeys(), m_info.itemName())));
    if (m_info.options.strict && !warnings.empty())
        throw InputError(joined(warnings, "; ") + " (an error because of --strict)");
}

void TraceReader::refuseIfNothingCounts() const
{
    const TraceCounts& counts = m_info.counts;
    const ReadOptions& options = m_info.options;
    if (counts.countedAccesses() > 0 && m_builder->sampledKeys() > 0)
        return;
    std::string reason;
    if (counts.countedAccesses() > 0)
        reason = " in the sample, which is too small; raise the sampling rate";
    else if (counts.records > 0)
        reason = fmt::format(" after the warm-up: it has only {}", counted(counts.records, "record"));
    else if (options.skip.count() > 0 || options.ops != Ops::All || m_builder->hasReachedLimit())
        reason = " that pass --ops, --skip and --limit";
    else if (!m_info.warnings.empty())
        reason = ": " + joined(m_info.warnings, "; ");
    else if (m_info.format == "lackey")
        reason = ": lackey writes them only with --trace-mem=yes";
    else if (counts.nonAccesses > 0)
        reason = ": it holds only deletes, flushes or other requests that use no cache";
    throw InputError("has no accesses" + reason);
}

} // namespace cachescope
