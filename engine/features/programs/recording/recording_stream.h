#pragma once

#include "engine/features/programs/recording/frame_decoder.h"
#include "engine/features/programs/recording/reference_log.h"

namespace cachescope {

/// Reads a recording into a log, and gives its references in the form that the "recording" format parses.
class RecordingStream : public ByteStream
{
public:
    explicit RecordingStream(std::unique_ptr<ByteStream> file);

    std::optional<std::size_t> read(std::span<char> into) override;
    /// Reads the rest into the log without decoding it, which is far faster than read(). Returns why the file broke
    /// off, or an empty string if it is whole.
    std::string skim(const std::stop_token& stop);

    /// Stops adding frames to the log, for a caller that will not replay them.
    void stopLogging() { m_isLogging = false; }
    std::shared_ptr<const ReferenceLog> log() const { return m_log; }
    /// The warnings found in the recording so far.
    const std::vector<std::string>& warnings() const { return m_warnings; }
    std::vector<std::string> notes() const;

private:
    /// Reads and handles one frame, and returns it only if it holds references.
    std::optional<PackedFrame> takeFrame();

    FrameReader m_frames;
    FrameUnpacker m_unpacker;
    std::shared_ptr<ReferenceLog> m_log = std::make_shared<ReferenceLog>();
    Origins m_origins{m_log->definitions().symbols(), Detail::Kinds};
    FrameDecoder m_decoder{m_log->definitions(), m_origins, nullptr};
    std::string m_unpacked{unpackedRecordingMark};
    std::size_t m_delivered = 0;
    std::vector<std::string> m_warnings;
    std::vector<std::string> m_notes;
    std::string m_breakage;
    bool m_isLogging = true;
    bool m_hasEnded = false;
};

} // namespace cachescope
