#include "engine/reading/input/chunker.h"

#include "engine/reading/input/encoding.h"

#include <fmt/format.h>

#include <cstring>

namespace cachescope {

Chunk::Chunk(std::string_view bytes)
    : m_storage(bytes.size() + padding)
    , m_size(bytes.copy(m_storage.data(), bytes.size()))
{
}

void Chunk::normalizeText()
{
    m_size = normalizeLineEnds({m_storage.data(), m_size});
}

bool Chunker::next(Chunk& chunk)
{
    if (m_ended)
        return false;
    char* storage = chunk.m_storage.data();
    std::string_view bytes(storage, fill({storage, Chunk::capacity}));
    const bool binary = m_framing.kind == Framing::Kind::Binary;
    chunk.m_followsOverlongLine = false;
    if (const std::size_t skipped = binary ? 0 : skipTailOfLastLine(bytes, chunk)) {
        std::memmove(storage, storage + skipped, bytes.size() - skipped);
        bytes.remove_suffix(skipped);
    }

    // The unfinished last line of a broken stream is dropped, since it may have lost digits. That of a whole stream is
    // kept, even without a line end.
    chunk.m_size = m_ended && !binary && m_breakage.empty() ? bytes.size() : wholeLength(bytes);
    if (m_framing.continuesEntry && !m_ended)
        chunk.m_size = startOfLastEntry(chunk.bytes());
    if (!m_framing.directive.empty()) {
        chunk.m_directive = m_directive;
        noteLastDirective(chunk.bytes());
    }
    m_carry = bytes.substr(chunk.m_size);
    if (m_carry.size() == Chunk::capacity) {
        m_inOverlongLine = true;
        m_carry.clear();
    }
    if (!bytes.empty())
        m_afterReturn = m_carry.empty() && bytes.back() == '\r';
    if (m_ended && binary && !m_carry.empty() && m_breakage.empty())
        m_breakage =
            fmt::format("the last record is cut off: it has {} of {} bytes", m_carry.size(), m_framing.recordSize);
    return true;
}

std::size_t Chunker::fill(std::span<char> storage)
{
    std::size_t size = m_carry.copy(storage.data(), storage.size());
    const auto deadline = std::chrono::steady_clock::now() + readPatience;
    try {
        do {
            const auto count = m_stream.read(storage.subspan(size));
            m_ended = !count;
            size += count.value_or(0);
        } while (!m_ended && size < storage.size() && std::chrono::steady_clock::now() < deadline);
    } catch (const BrokenStream& broken) {
        m_ended = true;
        m_breakage = broken.what();
    }
    return size;
}

std::size_t Chunker::skipTailOfLastLine(std::string_view bytes, Chunk& chunk)
{
    if (!m_inOverlongLine) {
        const bool splitLineEnd = m_afterReturn && bytes.starts_with('\n');
        m_afterReturn = m_afterReturn && bytes.empty();
        return splitLineEnd ? 1 : 0;
    }
    // The overlong line's end is kept, so that the line numbers stay right.
    const std::size_t end = std::min(bytes.find_first_of("\r\n"), bytes.size());
    m_inOverlongLine = end == bytes.size() && !m_ended;
    chunk.m_followsOverlongLine = !m_inOverlongLine;
    return end;
}

std::size_t Chunker::wholeLength(std::string_view bytes) const
{
    if (m_framing.kind == Framing::Kind::Binary)
        return bytes.size() - bytes.size() % m_framing.recordSize;
    std::size_t last = bytes.find_last_of("\r\n");
    if (last == std::string_view::npos && m_framing.kind == Framing::Kind::Words)
        last = bytes.find_last_of(" \t,;");
    return last == std::string_view::npos ? 0 : last + 1;
}

std::size_t Chunker::startOfLastEntry(std::string_view lines) const
{
    constexpr std::size_t longestEntry = 4096;
    std::string_view before = lines;
    while (lines.size() - before.size() < longestEntry) {
        const std::size_t end = before.find_last_not_of("\r\n") + 1;
        before = before.substr(0, before.substr(0, end).find_last_of("\r\n") + 1);
        if (before.empty() || !m_framing.continuesEntry(lines.substr(before.size(), end - before.size())))
            break;
    }
    return lines.size() - before.size() < longestEntry ? before.size() : lines.size();
}

void Chunker::noteLastDirective(std::string_view lines)
{
    for (std::size_t at = lines.find(m_framing.directive); at != std::string_view::npos;
         at = lines.find(m_framing.directive, at + 1)) {
        if (at == 0 || lines[at - 1] == '\n' || lines[at - 1] == '\r')
            m_directive = lines.substr(at, lines.find_first_of("\r\n", at) - at);
    }
}

} // namespace cachescope
