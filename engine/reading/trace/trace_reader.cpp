#include "engine/reading/trace/trace_reader.h"

#include "engine/core/humanize.h"
#include "engine/core/progress.h"
#include "engine/core/text.h"
#include "engine/features/programs/recording/plain_encoder.h"
#include "engine/features/programs/recording/recorded_trace.h"
#include "engine/features/programs/recording/recording_stream.h"
#include "engine/reading/trace/reading_rules.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

/// Most of a program's references are instruction fetches, which nearly always hit and would flatten every curve.
void preferDataReferences(DecodedSource& decoded, ReadOptions& options)
{
    const ReferenceLog& firstFrames = *decoded.recording()->log();
    while (referencesOf(firstFrames.counts(), Ops::All) == 0 && decoded.maySampleMore())
        decoded.nextSample();
    const ReferenceLog::Counts counts = firstFrames.counts();
    // A number of records that the user has given must mean what it does on the command line.
    const bool countsRecords = options.skip != Records() || options.warmup != Records() || options.limit;
    if (options.keepsFetchesForHardware || options.ops != Ops::All || countsRecords
        || referencesOf(counts, Ops::Fetch) == 0 || referencesOf(counts, Ops::ReadWrite) == 0)
        return;
    options.ops = Ops::ReadWrite;
    options.keepsFetchesForHardware = true;
}

} // namespace

TraceReader::TraceReader(TraceSource source, const ReadOptions& options, std::stop_token stop, RunMode mode)
    : m_source(std::move(source))
    , m_stop(std::move(stop))
{
    if (!(options.sampleRate > 0 && options.sampleRate <= 1))
        throw UsageError("the sampling rate must be above 0 and at most 1");
    namingSource(m_source, [&] {
        m_decoded = std::make_unique<DecodedSource>(m_source, options, mode, m_stop);
        ReadOptions settled = options;
        Detection detection =
            mode == RunMode::Interactive ? detectAndSettlePlayback(*m_decoded, settled) : detect(*m_decoded, options);
        if (mode == RunMode::Interactive && m_decoded->recording())
            preferDataReferences(*m_decoded, settled);
        m_info = describeTrace(m_source, detection, settled, m_decoded->layers());
        // A pipe's bytes come only once, so there a guess is better than a question.
        if (detection.guess && (options.strict || (mode == RunMode::Interactive && m_source.canReopen)))
            throw UnsettledInput(detection.guess->warning, detection.guess->choices);
        m_reading = std::move(detection.reading);
    });
    m_decoded->stream().skip(m_reading.headerBytes);
    m_builder = std::make_unique<AccessBuilder>(m_info, m_reading);
    if (const RecordingStream* recording = m_decoded->recording())
        m_stream = streamOfRecording(recording->log(), m_info);
}

void TraceReader::read(const AccessSink& sink)
{
    namingSource(m_source, [&] {
        RecordingStream* recording = m_decoded->recording();
        const auto log = std::make_shared<ReferenceLog>();
        std::optional<PlainEncoder> encoder;
        std::function<void(const RecordBatch&)> observer;
        if (m_keepsReferences && !recording) {
            encoder.emplace([log, packer = FramePacker()](const WireHeader& header, std::string_view payload) mutable {
                log->add(packer.pack(header, payload));
            });
            observer = [&encoder](const RecordBatch& records) { encoder->add(records); };
        } else if (!m_keepsReferences && recording) {
            recording->stopLogging();
        }
        ReadPipeline pipeline({m_decoded->stream(), recording ? *recording : m_decoded->source(), m_reading,
                               m_info.blockSize, *m_builder, sink, observer},
                              m_stop);
        pipeline.run();
        if (encoder)
            encoder->flush();
        log->finish();
        if (m_keepsReferences)
            m_references = recording ? recording->log() : log;
        takeRemarksOfSource();
        conclude(pipeline.reachedEnd(), pipeline.breakage());
    });
    // Ends a recorded program, and lets the writer of a pipe go.
    m_decoded.reset();
}

void TraceReader::readReferences(const std::function<void(const ReadProgress&)>& seen)
{
    keepReferences();
    if (!m_stream)
        return read([](const AccessBatch&, const ReadProgress&) {});
    namingSource(m_source, [&] { skim(seen); });
    m_decoded.reset();
}

void TraceReader::skim(const std::function<void(const ReadProgress&)>& seen)
{
    RecordingStream& recording = *m_decoded->recording();
    TraceCounts& counts = m_info.counts;
    counts.census = Census::Pending;
    counts.commonSize = Bytes();
    const auto hasReachedLimit = [&] { return Records(counts.records) == m_info.options.limit; };
    LongStep step;
    bool hasMore = true;
    do {
        hasMore = recording.skimFrame();
        m_stream->countRecords(counts);
        step.report({"Reading", m_decoded->source().fractionRead(), 0, counts.records});
        if (seen)
            seen({counts, {}, recording.bytesRead(), m_decoded->source().fractionRead()});
    } while (hasMore && !m_stop.stop_requested() && !hasReachedLimit());
    recording.log()->finish();
    m_stream->countRecords(counts);
    m_references = recording.log();
    takeRemarksOfSource();
    m_info.isPartial = (hasMore || !recording.breakage().empty()) && !hasReachedLimit();
    if (m_info.isPartial && !hasMore)
        m_info.warnings.push_back(recording.breakage());
    if (counts.countedRecords() == 0)
        refuseEmpty();
    refuseWarningsIfStrict();
}

void TraceReader::takeRemarksOfSource()
{
    if (const RecordingStream* recording = m_decoded->recording()) {
        m_info.warnings = recording->warnings();
        m_info.notes = recording->notes();
    }
}

void TraceReader::conclude(bool reachedEnd, const std::string& breakage)
{
    m_builder->conclude(m_info);
    std::vector<std::string>& warnings = m_info.warnings;
    for (std::string& damage : m_builder->damage().warnings())
        warnings.push_back(std::move(damage));
    for (std::string& doubt : m_builder->inconsistencies(reachedEnd && !m_builder->hasReachedLimit()))
        warnings.push_back(std::move(doubt));
    // What lies past --limit must not matter, though a thread may have read ahead into it.
    if (!m_builder->hasReachedLimit()) {
        m_info.isPartial = !reachedEnd || !breakage.empty();
        if (reachedEnd && !breakage.empty())
            warnings.push_back(breakage);
        if (reachedEnd)
            m_builder->refuseIfMostlyDamaged();
    }
    if (m_info.counts.countedAccesses() == 0 || m_builder->sampledKeys() == 0)
        refuseEmpty();
    if (const auto* rules = m_info.playback().rules<ReadingRules>())
        rules->checkWhenRead(m_info);
    if (m_info.sampling().isActive() && m_builder->sampledKeys() < Sampling::fewestTrustedKeys)
        warnings.push_back(fmt::format("the sample holds only {}, too small to trust; raise the sampling rate",
                                       counted(m_builder->sampledKeys(), m_info.itemName())));
    refuseWarningsIfStrict();
}

void TraceReader::refuseWarningsIfStrict() const
{
    if (m_info.options.strict && !m_info.warnings.empty())
        throw InputError(joined(m_info.warnings, "; ") + "; in a strict reading, that is an error", {Setting::Strict});
}

void TraceReader::refuseEmpty() const
{
    throwIfStopped(m_stop);
    const TraceCounts& counts = m_info.counts;
    const ReadOptions& options = m_info.options;
    std::string reason;
    if (counts.countedAccesses() > 0)
        reason = " in the sample, which is too small; raise the sampling rate";
    else if (m_info.playbackKind().playsCommands && counts.records > 0 && counts.accesses == 0)
        reason = fmt::format(": in {} only reads count, and there are none", m_info.playbackKind().description);
    else if (counts.records > 0)
        reason = fmt::format(" after the warm-up: it has only {}", counted(counts.records, "record"));
    else if (options.skip.count() > 0 || options.ops != Ops::All || m_builder->hasReachedLimit())
        throw InputError("has no accesses of the chosen operations within the chosen records",
                         {Setting::Ops, Setting::Skip, Setting::Limit});
    else if (m_info.format == "lackey" && counts.skippedLines == 0)
        reason = ": lackey writes them only with --trace-mem=yes";
    else if (!m_info.warnings.empty())
        reason = ": " + joined(m_info.warnings, "; ");
    else if (counts.nonAccesses > 0)
        reason = ": it holds only deletes, flushes or other requests that use no cache";
    throw InputError("has no accesses" + reason);
}

} // namespace cachescope
