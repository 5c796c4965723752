// valgrind --tool=lackey --trace-mem=yes: "I  0040a1b2,4", " L 1ffe000a10,8", " S …", " M …".

#include "engine/reading/formats/detection/probes.h"
#include "engine/reading/formats/readers/lackey_audit.h"
#include "engine/reading/formats/text/lines.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace cachescope {
namespace {

constexpr Ops opsOfLetter(char letter)
{
    switch (letter) {
    case 'I':
        return Ops::Fetch;
    case 'L':
        return Ops::Read;
    case 'S':
        return Ops::Write;
    case 'M':
        return Ops::ReadWrite;
    default:
        return Ops::None;
    }
}

#ifdef __SSE2__
/// What valgrind writes before the address, looked up by the line's second character.
struct Prefix
{
    std::uint32_t bytes = UINT32_MAX;
    Ops ops = Ops::None;
};

constexpr auto prefixes = [] {
    std::array<Prefix, 256> table{};
    for (const std::string_view text : {"I  ", " L ", " S ", " M "}) {
        const auto byte = [&](std::size_t i) { return static_cast<std::uint32_t>(text[i]); };
        table[byte(1)] = {byte(0) | byte(1) << 8U | byte(2) << 16U, opsOfLetter(trimmed(text).front())};
    }
    return table;
}();

/// Parses a line that is spelled exactly as valgrind writes it, with no branch that depends on its kind or length.
/// Returns false for any other line.
[[gnu::always_inline]] inline bool parseQuickly(std::string_view line, RecordBatch& batch)
{
    const char* text = line.data();
    std::uint32_t head = 0;
    std::memcpy(&head, text, sizeof head);
    const Prefix prefix = prefixes[head >> 8U & 0xffU];

    const __m128i chars = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text + 3));
    const auto between = [&](char low, char high) {
        return _mm_and_si128(_mm_cmpgt_epi8(chars, _mm_set1_epi8(static_cast<char>(low - 1))),
                             _mm_cmplt_epi8(chars, _mm_set1_epi8(static_cast<char>(high + 1))));
    };
    const __m128i letters = between('a', 'f');
    const auto hexBits = static_cast<unsigned>(_mm_movemask_epi8(_mm_or_si128(between('0', '9'), letters)));
    const auto digits = static_cast<std::size_t>(std::countr_zero(~hexBits));
    const __m128i nibbles =
        _mm_adds_epu8(_mm_and_si128(chars, _mm_set1_epi8(15)), _mm_and_si128(letters, _mm_set1_epi8(9)));
    const __m128i pairs =
        _mm_and_si128(_mm_or_si128(_mm_slli_epi16(nibbles, 4), _mm_srli_epi16(nibbles, 8)), _mm_set1_epi16(0xff));
    std::uint64_t packed = 0;
    _mm_storel_epi64(reinterpret_cast<__m128i*>(&packed), _mm_packus_epi16(pairs, pairs));

    const char* comma = text + 3 + digits;
    const std::size_t extraSizeDigits = line.size() - digits - 5;
    const auto first = static_cast<unsigned>(comma[1] - '0');
    const auto last = static_cast<unsigned>(comma[1 + (extraSizeDigits & 1U)] - '0');
    if ((head & 0xffffffU) != prefix.bytes || digits == 0 || *comma != ',' || extraSizeDigits > 1 || first > 9
        || last > 9) [[unlikely]]
        return false;
    batch.add({.key = __builtin_bswap64(packed) >> (64 - 4 * digits),
               .size = extraSizeDigits * 10 * first + last,
               .ops = prefix.ops});
    return true;
}
#else
bool parseQuickly(std::string_view, RecordBatch&)
{
    return false;
}
#endif

/// "==123==" and "--123--", also with a time stamp.
bool isValgrindMessage(std::string_view line)
{
    const std::string_view mark = line.substr(0, 2);
    return (mark == "==" || mark == "--" || mark == "**") && line.size() > 2 && isDigit(line[2])
           && contains(line.substr(3), mark);
}

struct LackeyLine
{
    std::uint64_t address = 0;
    std::optional<std::uint64_t> size;
    Ops ops = Ops::None;
};

/// Read from the right, since the traced program's own output may be glued to the front.
std::optional<LackeyLine> recordAtEnd(std::string_view line)
{
    const std::size_t comma = line.rfind(',');
    if (comma == std::string_view::npos)
        return std::nullopt;
    const std::string_view front = trimmed(line.substr(0, comma));
    const std::size_t gap = front.find_last_of(" \t");
    if (gap == std::string_view::npos)
        return std::nullopt;
    const std::string_view lead = trimmed(front.substr(0, gap));
    const std::string_view digits = front.substr(gap + 1);
    const auto address = parseHex(digits);
    const auto size = parseDecimal(trimmed(line.substr(comma + 1)));
    const Ops ops = lead.empty() ? Ops::None : opsOfLetter(lead.back());
    if (!address || ops == Ops::None)
        return std::nullopt;
    // After other text, only valgrind's exact spelling counts.
    const std::string_view prefix = gap >= 2 ? front.substr(gap - 2, 3) : "";
    const bool exact = digits.size() >= 8 && (prefix == "I  " || (prefix.starts_with(' ') && ops != Ops::Fetch));
    if (lead.size() > 1 && !(exact && size))
        return std::nullopt;
    return LackeyLine{*address, size, ops};
}

Fault parseAnyLine(std::string_view line, RecordBatch& batch)
{
    if (isValgrindMessage(line)) {
        batch.addMessage(line);
    } else if (const auto record = recordAtEnd(line)) {
        batch.add({.key = record->address, .size = batch.sizeOrNone(record->size), .ops = record->ops});
    } else if (!line.starts_with("SB ") || !parseHex(line.substr(3))) {
        return Fault::NotARecord;
    }
    return Fault::None;
}

[[gnu::noinline]] void parseSlowly(std::string_view line, RecordBatch& batch)
{
    // A line that starts with "#" is no comment if it is the program's progress bar, followed by a record.
    if (line.starts_with('#') && recordAtEnd(line))
        parseAnyLine(line, batch);
    else
        parseTrimmed(line, batch, parseAnyLine);
}

[[gnu::flatten]] void parseChunk(const Chunk& chunk, RecordBatch& batch)
{
    forEachLine(chunk, batch, [&](std::string_view line) {
        if (!parseQuickly(line, batch))
            parseSlowly(line, batch);
    });
}

} // namespace

std::optional<Reading> probes::lackey(const Evidence& evidence)
{
    Reading reading = rangeReading(parseChunk, TraceKind::Memory);
    reading.makeAudit = makeLackeyAudit;
    const auto& lines = evidence.sample.lines();
    const bool hasBanner = std::any_of(lines.begin(), lines.end(), [](const Sample::Line& line) {
        return isValgrindMessage(line.text) && contains(line.text, "Lackey");
    });
    return hasBanner ? std::optional(reading) : evidence.weighed(reading, Fit::Basis::Signature);
}

} // namespace cachescope
