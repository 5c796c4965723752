#include "engine/features/programs/recording/recording_stream.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

/// A frame with more is taken as damaged. The recorder's frames hold about a million.
constexpr std::uint64_t mostReferencesInFrame = 1U << 26U;
constexpr std::size_t mostRemarks = 32;
constexpr std::size_t longestRemark = 2048;

} // namespace

RecordingStream::RecordingStream(std::unique_ptr<ByteStream> bytes, const SourceStream& source, bool isCompressed)
    : m_source(source)
    , m_file(isCompressed ? Descriptor() : source.shareFile())
    , m_frames(std::move(bytes))
    , m_log(std::make_shared<ReferenceLog>(m_file.duplicate()))
{
}

std::optional<PackedFrame> RecordingStream::takeFrame()
{
    const std::optional<PackedFrame> frame = m_frames.next();
    if (!frame)
        return std::nullopt;
    Definitions& definitions = m_log->definitions();
    const std::uint32_t kind = frame->header.kind;
    const bool holdsReferences = kind == WireRuns || kind == WirePlain;
    const bool goesWithRuns = kind == WireChanges || kind == WireTurns;
    if (referencesOf(frame->header, Ops::All) > (holdsReferences ? mostReferencesInFrame : 0)
        || ((kind == WireRuns || goesWithRuns) && definitions.images().empty()))
        refuseDamagedRecording();
    const bool isDefinition = Definitions::isDefinition(frame->header);
    if (isDefinition)
        definitions.take(*frame, m_unpacker);
    if (m_isLogging && (isDefinition || holdsReferences || goesWithRuns))
        m_log->add(*frame, m_frames.location());
    if (kind == WireNote || kind == WireWarning)
        takeRemark(*frame);
    m_hasEnded = kind == WireEnd;
    if (m_hasEnded && m_frames.hasMore())
        m_warnings.emplace_back("what follows the recording's end was left out");
    return holdsReferences ? frame : std::nullopt;
}

void RecordingStream::takeRemark(const PackedFrame& frame)
{
    if (++m_remarks == mostRemarks + 1)
        m_warnings.push_back(
            fmt::format("the recording has more than {} notes and warnings; the rest were left out", mostRemarks));
    if (m_remarks > mostRemarks)
        return;
    const std::string_view text = m_unpacker.unpack(frame);
    (frame.header.kind == WireNote ? m_notes : m_warnings)
        .push_back(printable(text.substr(0, longestRemark)) + (text.size() > longestRemark ? "…" : ""));
}

void RecordingStream::openNextFrame()
{
    const std::optional<PackedFrame> frame = takeFrame();
    if (!frame)
        return;
    // Nothing of a damaged frame may be given out, and a frame is too large to hold unpacked. So it is decoded twice.
    const std::size_t image = m_log->definitions().images().size() - 1;
    try {
        for (m_checker.open(*frame, image); !m_checker.next().empty();) {
        }
    } catch (const BrokenStream& damage) {
        if (m_isLogging)
            m_log->cutAt(m_log->size() - 1, damage.what());
        throw;
    }
    m_decoder.open(*frame, image);
    m_isInFrame = true;
}

std::optional<std::size_t> RecordingStream::read(std::span<char> into)
{
    std::size_t filled = 0;
    try {
        if (m_undelivered.empty() && !m_isInFrame) {
            if (m_hasEnded)
                return std::nullopt;
            openNextFrame();
        }
        while (filled < into.size() && (m_isInFrame || !m_undelivered.empty())) {
            if (m_undelivered.empty()) {
                const std::span<const Reference> batch = m_decoder.next();
                m_undelivered = {reinterpret_cast<const char*>(batch.data()), batch.size_bytes()};
                m_isInFrame = !batch.empty();
                m_decoded += batch.size();
            }
            const std::size_t count = m_undelivered.copy(into.data() + filled, into.size() - filled);
            m_undelivered.remove_prefix(count);
            filled += count;
        }
    } catch (const BrokenStream& broken) {
        m_breakage = broken.what();
        throw;
    }
    return filled;
}

std::optional<double> RecordingStream::fractionRead() const
{
    if (!m_file.isOpen() || !m_source.fractionRead())
        return m_source.fractionRead();
    if (!m_referencesInFile)
        m_referencesInFile = referencesInFile(m_file);
    return static_cast<double>(m_decoded)
           / static_cast<double>(std::max({*m_referencesInFile, m_decoded, std::uint64_t{1}}));
}

bool RecordingStream::skimFrame()
{
    try {
        if (!m_hasEnded && m_breakage.empty())
            takeFrame();
    } catch (const BrokenStream& broken) {
        m_breakage = broken.what();
    }
    return !m_hasEnded && m_breakage.empty();
}

std::vector<std::string> RecordingStream::notes() const
{
    std::vector<std::string> notes = m_notes;
    const Definitions& definitions = m_log->definitions();
    if (definitions.threads() > 1)
        notes.push_back(fmt::format("the program's {} threads ran in turn, and share one core's caches here",
                                    groupedDigits(definitions.threads())));
    if (definitions.images().size() > 1)
        notes.push_back(fmt::format("the recording follows {}; each program's addresses are kept apart",
                                    counted(definitions.images().size() - 1, "exec")));
    return notes;
}

} // namespace cachescope
