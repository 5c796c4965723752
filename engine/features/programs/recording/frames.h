// The layout of a recording's file. docs/recordings.md describes it.
#pragma once

#include "engine/features/programs/recorder/wire.h"
#include "engine/features/programs/recording/reference.h"
#include "engine/reading/input/byte_stream.h"

#include "engine/core/descriptor.h"
#include <array>
#include <cstring>
#include <vector>

struct ZSTD_CCtx_s; // NOLINT(readability-identifier-naming): the library's name
struct ZSTD_DCtx_s; // NOLINT(readability-identifier-naming)

namespace cachescope {

inline constexpr std::string_view recordingSuffix = ".csrec";
inline constexpr std::size_t largestFrame = 4U << 20U;
/// Indexed by WireOp.
inline constexpr std::array<Ops, WireOpCount> opsOfWire{Ops::Read, Ops::Write, Ops::ReadWrite, Ops::Fetch};

bool isRecording(std::string_view head);
std::string recordingHeader();

struct PackedFrame
{
    WireHeader header{};
    std::string_view packed;

    std::uint32_t checksum() const;
};

/// The number of a frame's references whose kind overlaps `ops`.
std::uint64_t referencesOf(const WireHeader& header, Ops ops);
/// The sum of that for every frame in a file, from their headers alone. Damage gives a wrong sum.
std::uint64_t referencesInFile(const Descriptor& file);

class FramePacker
{
public:
    FramePacker();

    /// The result lasts until the next call.
    PackedFrame pack(WireHeader header, std::string_view payload);
    /// Packs a frame and appends it to `file`, with its header and checksum.
    void append(const WireHeader& header, std::string_view payload, std::string& file);
    void append(WireFrameKind kind, std::string_view payload, std::string& file)
    {
        append({kind, 0, {}}, payload, file);
    }

private:
    std::shared_ptr<ZSTD_CCtx_s> m_context;
    std::vector<char> m_packed;
};

class FrameUnpacker
{
public:
    /// Spare bytes after a payload, so that all the numbers of one run can be read before the bounds are checked.
    static constexpr std::size_t padding = std::size_t{WireLongestRun + 2} * WireLongestNumber;

    FrameUnpacker();

    /// The result is padded, and lasts until the next call.
    std::string_view unpack(const PackedFrame& frame);

private:
    std::shared_ptr<ZSTD_DCtx_s> m_context;
    std::vector<char> m_payload;
};

/// Where a frame's compressed bytes start in its file, and the checksum that they had.
struct FrameLocation
{
    std::uint64_t offset = 0;
    std::uint32_t checksum = 0;
};

/// Cuts a recording into its frames, and checks each.
class FrameReader
{
public:
    explicit FrameReader(std::unique_ptr<ByteStream> file)
        : m_file(std::move(file))
    {
    }

    /// The next frame, which lasts until the next call, or nothing if it has not fully arrived yet. Throws BrokenStream
    /// if the file is damaged or has ended.
    std::optional<PackedFrame> next();
    /// Of the frame that next() gave last.
    FrameLocation location() const { return m_last; }
    /// Whether anything follows the last frame that was read.
    bool hasMore();

private:
    bool fillTo(std::size_t size);

    std::unique_ptr<ByteStream> m_file;
    std::vector<char> m_bytes;
    std::size_t m_filled = 0;
    std::uint64_t m_position = 0;
    FrameLocation m_last;
    bool m_hasReadHeader = false;
};

[[noreturn]] void refuseDamagedRecording();

/// Reads what wirePut() wrote, from a padded payload.
class NumberReader
{
public:
    explicit NumberReader(std::string_view bytes)
        : m_at(bytes.data())
        , m_end(bytes.data() + bytes.size())
    {
    }

    bool hasMore() const { return m_at < m_end; }
    bool hasOverrun() const { return m_at > m_end; }

    std::uint64_t unchecked()
    {
        std::uint64_t word = 0;
        std::memcpy(&word, m_at, sizeof word);
        const unsigned extraBytes = word & 7U;
        if (extraBytes == 7) [[unlikely]] {
            std::memcpy(&word, m_at + 1, sizeof word);
            m_at += WireLongestNumber;
            return word;
        }
        m_at += extraBytes + 1;
        const unsigned unusedBits = 56 - 8 * extraBytes;
        return word << unusedBits >> unusedBits >> 3U;
    }

    /// Undoes wireFold().
    std::uint64_t uncheckedDifference()
    {
        const std::uint64_t folded = unchecked();
        return folded >> 1U ^ (0 - (folded & 1U));
    }

    std::uint64_t atMost(std::uint64_t highest = UINT64_MAX)
    {
        const std::uint64_t value = unchecked();
        if (hasOverrun() || value > highest)
            refuseDamagedRecording();
        return value;
    }

    std::string_view text();

private:
    const char* m_at;
    const char* m_end;
};

void appendNumbers(std::initializer_list<std::uint64_t> numbers, std::string& out);

/// A frame of references has two streams, which compress better apart: what happened, and at which addresses.
struct FrameStreams
{
    std::string_view events;
    std::string_view differences;

    static FrameStreams of(std::string_view payload);
    std::string payload() const;
};

} // namespace cachescope
