#include "engine/reading/input/decompression.h"

#include <fmt/format.h>

#include <bzlib.h>
#include <lz4frame.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <cstring>
#include <vector>

namespace cachescope {
namespace {

using namespace std::string_view_literals;

enum class Outcome : std::uint8_t { Going, MemberEnded, Damaged };

/// Decodes one compressed stream, of which a file may hold several in a row. step() moves both spans past what it has
/// used.
class Decoder
{
public:
    Decoder() = default;
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;
    virtual ~Decoder() = default;
    virtual Outcome step(std::span<char>& in, std::span<char>& out) = 0;
};

/// zlib, liblzma and libbz2 name these members alike, with different types.
template <typename Stream, typename Decode>
auto stepWith(Stream& stream, std::span<char>& in, std::span<char>& out, Decode decode)
{
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(in.data());
    stream.avail_in = static_cast<decltype(stream.avail_in)>(in.size());
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
    stream.avail_out = static_cast<decltype(stream.avail_out)>(out.size());
    const auto code = decode();
    in = in.last(stream.avail_in);
    out = out.last(stream.avail_out);
    return code;
}

Outcome outcome(bool ended, bool going)
{
    return ended ? Outcome::MemberEnded : (going ? Outcome::Going : Outcome::Damaged);
}

void requireStarted(bool started)
{
    if (!started)
        throw std::bad_alloc();
}

class GzipDecoder : public Decoder
{
public:
    GzipDecoder() { requireStarted(inflateInit2(&m_stream, MAX_WBITS + 16) == Z_OK); }
    ~GzipDecoder() override { inflateEnd(&m_stream); }

    Outcome step(std::span<char>& in, std::span<char>& out) override
    {
        const int code = stepWith(m_stream, in, out, [&] { return inflate(&m_stream, Z_NO_FLUSH); });
        return outcome(code == Z_STREAM_END, code == Z_OK || code == Z_BUF_ERROR);
    }

private:
    z_stream m_stream{};
};

class XzDecoder : public Decoder
{
public:
    XzDecoder() { requireStarted(lzma_stream_decoder(&m_stream, std::uint64_t{2} << 30U, 0) == LZMA_OK); }
    ~XzDecoder() override { lzma_end(&m_stream); }

    Outcome step(std::span<char>& in, std::span<char>& out) override
    {
        const lzma_ret code = stepWith(m_stream, in, out, [&] { return lzma_code(&m_stream, LZMA_RUN); });
        return outcome(code == LZMA_STREAM_END, code == LZMA_OK || code == LZMA_BUF_ERROR);
    }

private:
    lzma_stream m_stream{};
};

class Bzip2Decoder : public Decoder
{
public:
    Bzip2Decoder() { requireStarted(BZ2_bzDecompressInit(&m_stream, 0, 0) == BZ_OK); }
    ~Bzip2Decoder() override { BZ2_bzDecompressEnd(&m_stream); }

    Outcome step(std::span<char>& in, std::span<char>& out) override
    {
        const int code = stepWith(m_stream, in, out, [&] { return BZ2_bzDecompress(&m_stream); });
        return outcome(code == BZ_STREAM_END, code == BZ_OK);
    }

private:
    bz_stream m_stream{};
};

class ZstdDecoder : public Decoder
{
public:
    ZstdDecoder()
    {
        requireStarted(m_context != nullptr);
        // Published traces are often packed with --long.
        ZSTD_DCtx_setParameter(m_context, ZSTD_d_windowLogMax, 31);
    }
    ~ZstdDecoder() override { ZSTD_freeDCtx(m_context); }

    Outcome step(std::span<char>& in, std::span<char>& out) override
    {
        ZSTD_inBuffer from{in.data(), in.size(), 0};
        ZSTD_outBuffer to{out.data(), out.size(), 0};
        const std::size_t code = ZSTD_decompressStream(m_context, &to, &from);
        in = in.subspan(from.pos);
        out = out.subspan(to.pos);
        return outcome(code == 0, ZSTD_isError(code) == 0);
    }

private:
    ZSTD_DCtx* m_context = ZSTD_createDCtx();
};

class Lz4Decoder : public Decoder
{
public:
    Lz4Decoder() { requireStarted(LZ4F_isError(LZ4F_createDecompressionContext(&m_context, LZ4F_VERSION)) == 0); }
    ~Lz4Decoder() override { LZ4F_freeDecompressionContext(m_context); }

    Outcome step(std::span<char>& in, std::span<char>& out) override
    {
        std::size_t used = in.size();
        std::size_t made = out.size();
        const std::size_t code = LZ4F_decompress(m_context, out.data(), &made, in.data(), &used, nullptr);
        in = in.subspan(used);
        out = out.subspan(made);
        return outcome(code == 0, LZ4F_isError(code) == 0);
    }

private:
    LZ4F_dctx* m_context = nullptr;
};

std::unique_ptr<Decoder> makeDecoder(std::string_view compression)
{
    if (compression == "gzip")
        return std::make_unique<GzipDecoder>();
    if (compression == "xz")
        return std::make_unique<XzDecoder>();
    if (compression == "zstd")
        return std::make_unique<ZstdDecoder>();
    if (compression == "lz4")
        return std::make_unique<Lz4Decoder>();
    return std::make_unique<Bzip2Decoder>();
}

bool startsSkippableFrame(std::string_view head)
{
    return head.size() >= 8 && (head[0] & 0xf0) == 0x50 && head.substr(1, 3) == "\x2a\x4d\x18"sv;
}

class DecompressingStream : public ByteStream
{
public:
    DecompressingStream(std::string_view compression, std::unique_ptr<ByteStream> packed)
        : m_compression(compression)
        , m_packed(std::move(packed))
    {
    }

    std::optional<std::size_t> read(std::span<char> into) override
    {
        if (m_damaged)
            throw BrokenStream(fmt::format("the {} data is damaged; the part before the damage was noticed may be "
                                           "affected too",
                                           m_compression));
        if (m_unread.empty() && !m_mayHoldOutput) {
            const auto count = m_packed->read(m_storage);
            if (!count && m_decoder)
                throw BrokenStream(fmt::format("the {} data is cut off", m_compression));
            if (count.value_or(0) == 0)
                return count;
            m_unread = std::span(m_storage).first(*count);
        }
        if (!m_decoder && !startMember())
            return 0;
        std::span<char> room = into;
        const Outcome result = m_decoder->step(m_unread, room);
        m_damaged = result == Outcome::Damaged;
        m_mayHoldOutput = result == Outcome::Going && room.empty();
        if (result == Outcome::MemberEnded)
            m_decoder.reset();
        return into.size() - room.size();
    }

private:
    /// Compressed streams may be concatenated, with zero padding between or after them.
    bool startMember()
    {
        m_unread = {std::find_if(m_unread.begin(), m_unread.end(), [](char c) { return c != 0; }), m_unread.end()};
        if (!m_unread.empty())
            m_decoder = makeDecoder(m_compression);
        return m_decoder != nullptr;
    }

    std::string m_compression;
    std::unique_ptr<ByteStream> m_packed;
    std::unique_ptr<Decoder> m_decoder;
    std::vector<char> m_storage = std::vector<char>(1U << 16U);
    std::span<char> m_unread;
    bool m_mayHoldOutput = false;
    bool m_damaged = false;
};

} // namespace

std::string_view compressionOf(std::string_view head)
{
    if (head.starts_with("\x1f\x8b\x08"sv))
        return "gzip";
    if (head.starts_with("\xfd\x37zXZ\0"sv))
        return "xz";
    // zstd and lz4 have the same skippable frames, so the frame after them decides. If that is beyond `head`, zstd is
    // assumed.
    const bool opensWithSkippableFrame = startsSkippableFrame(head);
    while (startsSkippableFrame(head)) {
        std::uint32_t length = 0;
        std::memcpy(&length, head.data() + 4, sizeof length);
        head.remove_prefix(std::min<std::size_t>(head.size(), std::size_t{8} + length));
    }
    if (head.starts_with("\x04\x22\x4d\x18"sv))
        return "lz4";
    if (head.starts_with("\x28\xb5\x2f\xfd"sv) || opensWithSkippableFrame)
        return "zstd";
    if (head.starts_with("BZh") && head.size() >= 10
        && (head.substr(4, 6) == "1AY&SY" || head.substr(4, 6) == "\x17rE8P\x90"))
        return "bzip2";
    return {};
}

std::unique_ptr<ByteStream> decompress(std::string_view compression, std::unique_ptr<ByteStream> packed)
{
    return std::make_unique<DecompressingStream>(compression, std::move(packed));
}

} // namespace cachescope
