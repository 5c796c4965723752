#pragma once

#include "engine/core/limits.h"
#include "engine/reading/input/byte_stream.h"

#include <vector>

namespace cachescope {

/// Where a stream may be cut so that the pieces can be parsed independently.
struct Framing
{
    enum class Kind : std::uint8_t { Lines, Words, Binary };

    Kind kind = Kind::Lines;
    std::size_t recordSize = 0;
    /// The prefix of lines, such as "#Fields:", that say how to read the lines after them, even in later chunks.
    std::string_view directive = {};
    /// For formats whose entries span lines: whether a line continues the one before, so that no cut may come between
    /// them.
    bool (*continuesEntry)(std::string_view line) = nullptr;
};

/// Whole lines or records. Small enough to stay in a core's cache from reading to analysis.
class Chunk
{
public:
    static constexpr std::size_t capacity = limits::lineLength;
    /// Parsers may read this far past the end, so that vector loads need no bounds checks.
    static constexpr std::size_t padding = 128;

    Chunk() = default;
    explicit Chunk(std::string_view bytes);

    std::string_view bytes() const { return {m_storage.data(), m_size}; }
    /// A line over the length limit came just before these bytes and was left out.
    bool followsOverlongLine() const { return m_followsOverlongLine; }
    /// The last of the framing's directives before these bytes, or empty.
    const std::string& directive() const { return m_directive; }
    void normalizeText();

private:
    friend class Chunker;

    std::vector<char> m_storage = std::vector<char>(capacity + padding);
    std::size_t m_size = 0;
    bool m_followsOverlongLine = false;
    std::string m_directive;
};

class Chunker
{
public:
    Chunker(ByteStream& stream, Framing framing)
        : m_stream(stream)
        , m_framing(framing)
    {
    }

    /// False at the end. A slow source gives short or empty chunks rather than a long wait.
    bool next(Chunk& chunk);
    /// After the end: why the last part was unusable, or nothing.
    const std::string& breakage() const { return m_breakage; }

private:
    std::size_t fill(std::span<char> storage);
    std::size_t skipTailOfLastLine(std::string_view bytes, Chunk& chunk);
    std::size_t wholeLength(std::string_view bytes) const;
    std::size_t startOfLastEntry(std::string_view lines) const;
    void noteLastDirective(std::string_view lines);

    ByteStream& m_stream;
    Framing m_framing;
    std::string m_carry;
    std::string m_breakage;
    std::string m_directive;
    bool m_ended = false;
    bool m_inOverlongLine = false;
    bool m_afterReturn = false;
};

} // namespace cachescope
