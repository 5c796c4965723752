#pragma once

#include "engine/features/programs/recording/frame_decoder.h"
#include "engine/features/programs/recording/reference_log.h"

namespace cachescope {

/// Reads a recording into a log, and gives its references in the form that the "recording" format parses.
class RecordingStream : public SourceStream
{
public:
    /// `bytes` owns `source`. `isCompressed` says that their bytes differ, as they do under gzip or in an archive.
    RecordingStream(std::unique_ptr<ByteStream> bytes, const SourceStream& source, bool isCompressed);
    ~RecordingStream() override { m_log->finish(); }

    std::optional<std::size_t> read(std::span<char> into) override;
    /// Counts references, since the bytes that they take differ a thousandfold within one file.
    std::optional<double> fractionRead() const override;

    /// Adds a frame to the log without decoding it, which is far faster than read(). False at the end.
    bool skimFrame();
    /// Why the file broke off, or nothing.
    const std::string& breakage() const { return m_breakage; }
    Bytes bytesRead() const { return Bytes(m_frames.location().offset); }

    /// Stops adding frames to the log, for a caller that will not replay them.
    void stopLogging() { m_isLogging = false; }
    const std::shared_ptr<ReferenceLog>& log() const { return m_log; }
    /// The warnings found in the recording so far.
    const std::vector<std::string>& warnings() const { return m_warnings; }
    std::vector<std::string> notes() const;

private:
    /// Reads and handles one frame, and returns it only if it holds references.
    std::optional<PackedFrame> takeFrame();
    void takeRemark(const PackedFrame& frame);
    void openNextFrame();

    const SourceStream& m_source;
    /// The recording's own file, if it has one.
    Descriptor m_file;
    FrameReader m_frames;
    FrameUnpacker m_unpacker;
    std::shared_ptr<ReferenceLog> m_log;
    Origins m_origins{m_log->definitions(), Detail::Kinds};
    FrameDecoder m_decoder{m_log->definitions(), m_origins, nullptr};
    FrameDecoder m_checker{m_log->definitions(), m_origins, nullptr, {.dropsAll = true}};
    bool m_isInFrame = false;
    std::string_view m_undelivered = unpackedRecordingMark;
    std::uint64_t m_decoded = 0;
    /// Counted when first needed.
    mutable std::optional<std::uint64_t> m_referencesInFile;
    std::vector<std::string> m_warnings;
    std::vector<std::string> m_notes;
    std::size_t m_remarks = 0;
    std::string m_breakage;
    bool m_isLogging = true;
    bool m_hasEnded = false;
};

} // namespace cachescope
