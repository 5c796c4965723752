#include "engine/features/programs/recording/recording_stream.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

/// A frame with more is taken as damaged. The recorder's frames hold about a million.
constexpr std::uint64_t mostReferencesInFrame = 1U << 26U;

} // namespace

RecordingStream::RecordingStream(std::unique_ptr<ByteStream> file)
    : m_frames(std::move(file))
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
    if (frame->references(Ops::All) > (holdsReferences ? mostReferencesInFrame : 0)
        || ((kind == WireRuns || kind == WireChanges) && definitions.images().empty()))
        refuseDamagedRecording();
    if (m_isLogging && (holdsReferences || kind == WireChanges))
        m_log->add(*frame);
    else if (kind == WireImage)
        definitions.startImage();
    else if (kind == WireDefinitions)
        definitions.read(m_unpacker.unpack(*frame));
    else if (kind == WireStartTime)
        definitions.setStartTime(std::chrono::sys_seconds(
            std::chrono::seconds(NumberReader(m_unpacker.unpack(*frame)).atMost(UINT64_MAX >> 31U))));
    else if (kind == WireNote || kind == WireWarning)
        (kind == WireNote ? m_notes : m_warnings).push_back(printable(m_unpacker.unpack(*frame)));
    m_hasEnded = kind == WireEnd;
    if (m_hasEnded && m_frames.hasMore())
        m_warnings.emplace_back("what follows the recording's end was left out");
    return holdsReferences ? frame : std::nullopt;
}

std::optional<std::size_t> RecordingStream::read(std::span<char> into)
{
    if (m_delivered == m_unpacked.size()) {
        if (m_hasEnded)
            return std::nullopt;
        m_unpacked.clear();
        m_delivered = 0;
        try {
            if (const auto frame = takeFrame())
                m_decoder.decode(*frame, m_log->definitions().images().size() - 1, [&](std::span<Reference> batch) {
                    m_unpacked.append(reinterpret_cast<const char*>(batch.data()), batch.size_bytes());
                    if (m_unpacked.size() > mostReferencesInFrame * sizeof(Reference))
                        refuseDamagedRecording();
                });
        } catch (const BrokenStream& broken) {
            m_breakage = broken.what();
            throw;
        }
    }
    const std::size_t count = m_unpacked.copy(into.data(), into.size(), m_delivered);
    m_delivered += count;
    return count;
}

std::string RecordingStream::skim(const std::stop_token& stop)
{
    try {
        while (!m_hasEnded && m_breakage.empty()) {
            throwIfStopped(stop);
            takeFrame();
        }
    } catch (const BrokenStream& broken) {
        m_breakage = broken.what();
    }
    return m_breakage;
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
