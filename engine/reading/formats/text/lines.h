#pragma once

#include "engine/core/text.h"
#include "engine/reading/records/reading.h"

#include <bit>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace cachescope {

/// A trimmed line that says nothing: empty, a comment, a spreadsheet's empty row, or the DOS end-of-file mark.
inline bool isFiller(std::string_view line)
{
    // A spreadsheet's "#REF!" or "#N/A" stands where a value was lost.
    if (line.starts_with('#'))
        return !isOneOf(line.substr(0, line.find_first_of(",;|\t ")), "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL!");
    return line.find_first_not_of(",;|\t \"\x1a") == std::string_view::npos;
}

/// One bit for each line end among 64 bytes.
inline std::uint64_t lineEndBits(const char* bytes)
{
    std::uint64_t bits = 0;
#ifdef __SSE2__
    for (unsigned at = 0; at < 64; at += 16) {
        const __m128i piece = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + at));
        bits |= static_cast<std::uint64_t>(_mm_movemask_epi8(_mm_cmpeq_epi8(piece, _mm_set1_epi8('\n')))) << at;
    }
#else
    for (unsigned at = 0; at < 64; ++at)
        bits |= std::uint64_t{bytes[at] == '\n'} << at;
#endif
    return bits;
}

/// Finds line ends 64 bytes at a time, so that the work on one line does not wait for that on the line before.
template <typename Visit>
void forEachLine(const Chunk& chunk, RecordBatch& batch, Visit visit)
{
    const std::string_view text = chunk.bytes();
    std::size_t start = 0;
    for (std::size_t block = 0; block < text.size(); block += 64) {
        std::uint64_t ends = lineEndBits(text.data() + block);
        if (text.size() - block < 64)
            ends &= (std::uint64_t{1} << (text.size() - block)) - 1;
        for (; ends != 0; ends &= ends - 1) {
            const std::size_t end = block + static_cast<std::size_t>(std::countr_zero(ends));
            visit(std::string_view(text.data() + start, end - start));
            batch.endLine();
            start = end + 1;
        }
    }
    if (start < text.size())
        visit(text.substr(start));
}

/// Whether a line such as "#tag" could be either a comment or a text key. It is reported rather than silently skipped.
inline bool isCommentOrKey(std::string_view line)
{
    return line.size() > 1 && line[0] == '#' && !isBlank(line[1]) && line[1] != '#';
}

/// Hands a trimmed line to `parseLine`, unless it is filler, and records the Fault that it returns.
template <typename ParseLine>
void parseTrimmed(std::string_view line, RecordBatch& batch, ParseLine&& parseLine, bool startsWithText = false)
{
    line = trimmed(line);
    // Files joined with cat keep their byte-order marks.
    if (line.starts_with("\xef\xbb\xbf"))
        line = trimmed(line.substr(3));
    if (startsWithText && isCommentOrKey(line))
        return batch.addDamage(Fault::CommentOrKey);
    if (line.empty() || (!isDigit(line.front()) && isFiller(line)))
        return;
    if (const Fault fault = parseLine(line, batch); fault != Fault::None)
        batch.addDamage(fault);
}

/// Each chunk gets its own copy of `parseLine`, which may therefore keep scratch space.
template <typename ParseLine>
ChunkParser lineParser(ParseLine parseLine, bool startsWithText = false)
{
    return [parseLine, startsWithText](const Chunk& chunk, RecordBatch& batch) {
        ParseLine own = parseLine;
        forEachLine(chunk, batch, [&](std::string_view line) { parseTrimmed(line, batch, own, startsWithText); });
    };
}

/// Takes the first blank-separated word off the front.
constexpr std::string_view takeWord(std::string_view& text)
{
    std::size_t start = 0;
    while (start < text.size() && isBlank(text[start]))
        ++start;
    std::size_t end = start;
    while (end < text.size() && !isBlank(text[end]))
        ++end;
    const std::string_view word = text.substr(start, end - start);
    text.remove_prefix(end);
    return word;
}

/// A number, however spelled, is one key; any other word is a text key.
void addKey(std::string_view word, Record record, RecordBatch& batch);

} // namespace cachescope
