#include "engine/features/programs/recording/frames.h"

#include <fmt/format.h>
#include <zlib.h>
#include <zstd.h>

#include <bit>

namespace cachescope {
namespace {

constexpr std::uint32_t recordingVersion = 1;
/// The first bytes of a recording. As with PNG's signature, a transfer that changes line ends or drops the high bit
/// spoils them.
constexpr std::string_view recordingMark{"\x89"
                                         "CSREC\r\n\x1a\n\0\0",
                                         12};

struct StoredHeader
{
    WireHeader frame;
    std::uint32_t packedSize;
    std::uint32_t checksum;
};

template <typename T>
std::string_view bytesOf(const T& value)
{
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

} // namespace

bool isRecording(std::string_view head)
{
    return head.starts_with(recordingMark);
}

std::string recordingHeader()
{
    return std::string(recordingMark).append(bytesOf(recordingVersion));
}

void refuseDamagedRecording()
{
    throw BrokenStream("the recording is damaged, and only the part before that was read");
}

std::uint32_t PackedFrame::checksum() const
{
    uLong sum = 0;
    for (const std::string_view part : {bytesOf(header), packed})
        sum = crc32_z(sum, reinterpret_cast<const Bytef*>(part.data()), part.size());
    return static_cast<std::uint32_t>(sum);
}

std::uint64_t referencesInFile(const Descriptor& file)
{
    std::uint64_t count = 0;
    StoredHeader stored{};
    for (std::uint64_t at = recordingHeader().size();
         file.readAt(at, {reinterpret_cast<char*>(&stored), sizeof stored}) && stored.packedSize > 0;
         at += sizeof stored + stored.packedSize)
        count += referencesOf(stored.frame, Ops::All);
    return count;
}

std::uint64_t referencesOf(const WireHeader& header, Ops ops)
{
    std::uint64_t count = 0;
    for (std::size_t op = 0; op < opsOfWire.size(); ++op)
        count += overlap(opsOfWire[op], ops) ? header.counts[op] : 0;
    return count;
}

FramePacker::FramePacker()
    : m_context(ZSTD_createCCtx(), ZSTD_freeCCtx)
{
    if (!m_context)
        throw std::bad_alloc();
}

PackedFrame FramePacker::pack(WireHeader header, std::string_view payload)
{
    header.size = static_cast<std::uint32_t>(payload.size());
    m_packed.resize(std::max(m_packed.size(), ZSTD_compressBound(payload.size())));
    const std::size_t size =
        ZSTD_compressCCtx(m_context.get(), m_packed.data(), m_packed.size(), payload.data(), payload.size(), 1);
    if (ZSTD_isError(size) != 0)
        throw std::bad_alloc();
    return {header, {m_packed.data(), size}};
}

void FramePacker::append(const WireHeader& header, std::string_view payload, std::string& file)
{
    const PackedFrame frame = pack(header, payload);
    file += bytesOf(StoredHeader{frame.header, static_cast<std::uint32_t>(frame.packed.size()), frame.checksum()});
    file += frame.packed;
}

FrameUnpacker::FrameUnpacker()
    : m_context(ZSTD_createDCtx(), ZSTD_freeDCtx)
{
    if (!m_context)
        throw std::bad_alloc();
}

std::string_view FrameUnpacker::unpack(const PackedFrame& frame)
{
    const std::size_t size = frame.header.size;
    m_payload.resize(std::max(m_payload.size(), size + padding));
    if (ZSTD_decompressDCtx(m_context.get(), m_payload.data(), size, frame.packed.data(), frame.packed.size()) != size)
        refuseDamagedRecording();
    return {m_payload.data(), size};
}

bool FrameReader::fillTo(std::size_t size)
{
    m_bytes.resize(std::max(m_bytes.size(), size));
    while (m_filled < size) {
        const auto count = m_file->read(std::span(m_bytes).subspan(m_filled, size - m_filled));
        if (!count)
            throw BrokenStream("the recording is cut off, and only the part before that was read");
        if (*count == 0)
            return false;
        m_filled += *count;
        m_position += *count;
    }
    return true;
}

std::optional<PackedFrame> FrameReader::next()
{
    if (!m_hasReadHeader) {
        std::uint32_t version = 0;
        if (!fillTo(recordingMark.size() + sizeof version))
            return std::nullopt;
        std::memcpy(&version, m_bytes.data() + recordingMark.size(), sizeof version);
        if (version != recordingVersion)
            throw InputError(fmt::format("is a recording in format version {}; this CacheScope reads up to version {}, "
                                         "so please upgrade",
                                         version, recordingVersion));
        m_hasReadHeader = true;
        m_filled = 0;
    }
    StoredHeader stored{};
    if (!fillTo(sizeof stored))
        return std::nullopt;
    std::memcpy(&stored, m_bytes.data(), sizeof stored);
    if (stored.frame.size > largestFrame || stored.packedSize > ZSTD_compressBound(largestFrame))
        refuseDamagedRecording();
    if (!fillTo(sizeof stored + stored.packedSize))
        return std::nullopt;
    const PackedFrame frame{stored.frame, {m_bytes.data() + sizeof stored, stored.packedSize}};
    if (frame.checksum() != stored.checksum)
        refuseDamagedRecording();
    m_filled = 0;
    m_last = {m_position - stored.packedSize, stored.checksum};
    return frame;
}

bool FrameReader::hasMore()
{
    char byte = 0;
    return m_file->read({&byte, 1}).value_or(0) > 0;
}

std::string_view NumberReader::text()
{
    const std::uint64_t length = atMost();
    if (length > static_cast<std::uint64_t>(m_end - m_at))
        refuseDamagedRecording();
    return {std::exchange(m_at, m_at + length), length};
}

void appendNumbers(std::initializer_list<std::uint64_t> numbers, std::string& out)
{
    std::array<std::uint8_t, WireLongestNumber> bytes{};
    for (const std::uint64_t number : numbers)
        out.append(bytes.data(), wirePut(bytes.data(), number));
}

FrameStreams FrameStreams::of(std::string_view payload)
{
    std::uint32_t size = 0;
    std::memcpy(&size, payload.data(), sizeof size);
    if (payload.size() < sizeof size + size)
        refuseDamagedRecording();
    return {payload.substr(sizeof size, size), payload.substr(sizeof size + size)};
}

std::string FrameStreams::payload() const
{
    return std::string(bytesOf(static_cast<std::uint32_t>(events.size()))).append(events).append(differences);
}

} // namespace cachescope
