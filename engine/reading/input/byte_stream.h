#pragma once

#include "engine/core/descriptor.h"
#include "engine/core/errors.h"

#include <chrono>
#include <memory>
#include <optional>
#include <span>
#include <string>

namespace cachescope {

/// A stream broke off. Everything it delivered before is good.
class BrokenStream : public InputError
{
public:
    using InputError::InputError;
};

/// The longest that a read waits, so that its caller can look at a stop token and refresh the charts.
inline constexpr std::chrono::milliseconds readPatience{25};

class ByteStream
{
public:
    virtual ~ByteStream() = default;

    /// The number of bytes read, which is 0 if none came in time, or nothing at the end.
    virtual std::optional<std::size_t> read(std::span<char> into) = 0;
};

/// The bottom of a stack of streams: it knows how far the reading has come.
class SourceStream : public ByteStream
{
public:
    /// From 0 to 1, if the length is known.
    virtual std::optional<double> fractionRead() const { return std::nullopt; }
    /// Whether opening the same source again gives the same bytes.
    virtual bool isRepeatable() const { return false; }
    /// A file that holds all the bytes that were read, from its start. It is not open if there is none, as for a pipe.
    virtual Descriptor shareFile() const { return {}; }
};

/// Lets detection look at the start of a stream without consuming it.
class PeekableStream : public ByteStream
{
public:
    explicit PeekableStream(std::unique_ptr<ByteStream> inner)
        : m_inner(std::move(inner))
    {
    }

    /// Reads once more from the inner stream, unless `wanted` bytes are already peeked or the stream has ended.
    void peekMore(std::size_t wanted);
    std::string_view peeked() const { return std::string_view(m_peeked).substr(m_consumed); }
    bool hasEnded() const { return m_ended; }
    /// Why the stream broke off while peeking, or nothing.
    const std::string& breakage() const { return m_breakage; }
    void skip(std::size_t bytes) { m_consumed += std::min(bytes, peeked().size()); }

    std::optional<std::size_t> read(std::span<char> into) override;

private:
    std::unique_ptr<ByteStream> m_inner;
    std::string m_peeked;
    std::size_t m_consumed = 0;
    bool m_ended = false;
    std::string m_breakage;
};

} // namespace cachescope
