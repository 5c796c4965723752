// DynamoRIO's view tool: "47446  37770:  2765543 read  8 byte(s) @ 0x00007fdf64e2adc8 by PC 0x404a7e".

#include "engine/reading/formats/detection/probes.h"
#include "engine/reading/formats/text/lines.h"

namespace cachescope {
namespace {

constexpr std::string_view accessMark = " byte(s) @ ";

std::string_view takeLastWord(std::string_view& text)
{
    text = trimmed(text);
    const std::size_t start = text.find_last_of(" \t") + 1;
    const std::string_view word = text.substr(start);
    text = text.substr(0, start);
    return word;
}

std::optional<Ops> opsOfWord(std::string_view word)
{
    if (word == "read" || word.starts_with("pref"))
        return Ops::Read;
    if (word == "write")
        return Ops::Write;
    if (word == "ifetch")
        return Ops::Fetch;
    return isOneOf(word, "iflush dflush") ? std::optional(Ops::None) : std::nullopt;
}

/// Takes an instruction's bytes off the front, and gives their number.
std::uint64_t takeEncoding(std::string_view& text)
{
    std::uint64_t count = 0;
    for (std::string_view rest = text, word = takeWord(rest); word.size() == 2 && parseHex(word);
         word = takeWord(rest)) {
        text = rest;
        ++count;
    }
    return count;
}

/// In the oldest layout, "T5678  00 01 00" holds further bytes of the instruction above.
std::uint64_t spilledBytes(std::string_view line)
{
    const bool hasThread = takeWord(line).starts_with('T');
    const std::uint64_t count = takeEncoding(line);
    return hasThread && trimmed(line).empty() ? count : 0;
}

/// Legends, rules, markers, the totals, and instruction bytes that spill onto a line of their own.
bool isDecoration(std::string_view line)
{
    if (line.starts_with("Output format") || line.starts_with("---") || line.starts_with('<') || line.ends_with('>')
        || line.starts_with("View tool results") || contains(line, ": total "))
        return true;
    for (int words = 0; words < 4; ++words) {
        const std::string_view word = takeWord(line);
        if (word.size() == 2 && parseHex(word))
            return true;
    }
    return false;
}

class ViewParser
{
public:
    Fault operator()(std::string_view line, RecordBatch& batch)
    {
        const std::size_t mark = line.find(accessMark);
        if (mark == std::string_view::npos)
            return parseOtherLine(line, batch);
        std::string_view before = line.substr(0, mark);
        std::string_view after = line.substr(mark + accessMark.size());
        const auto size = parseDecimal(takeLastWord(before));
        const auto ops = opsOfWord(takeLastWord(before));
        const auto address = parseHex(takeWord(after));
        if (!ops)
            return Fault::UnknownOp;
        if (!address)
            return Fault::BadKey;
        batch.add({.key = *address, .size = batch.sizeOrNone(size), .time = m_time, .ops = *ops});
        return Fault::None;
    }

private:
    Fault parseOtherLine(std::string_view line, RecordBatch& batch)
    {
        constexpr std::string_view timestamp = "<marker: timestamp ";
        if (const std::size_t at = line.find(timestamp); at != std::string_view::npos && line.ends_with('>')) {
            const std::size_t start = at + timestamp.size();
            if (const auto micros = parseDecimal(line.substr(start, line.size() - 1 - start)))
                m_time = static_cast<double>(*micros) / 1e6 - secondsFrom1601To1970;
            return Fault::None;
        }
        // The oldest layout gives an instruction as "T5678 0x404a78 0f 84 5b …": its length is its count of bytes.
        std::string_view rest = line;
        const bool hasThread = takeWord(rest).starts_with('T');
        const std::string_view address = takeWord(rest);
        if (const auto start = parseHex(address); hasThread && hasHexPrefix(address) && start) {
            batch.add({.key = *start, .size = takeEncoding(rest), .time = m_time, .ops = Ops::Fetch});
            m_instructionEnd = batch.size();
            return Fault::None;
        }
        if (m_instructionEnd == batch.size() && m_instructionEnd > 0)
            batch.lengthenLast(spilledBytes(line));
        return isDecoration(line) ? Fault::None : Fault::NotARecord;
    }

    double m_time = noTime;
    /// The size of the batch after the last instruction in the oldest layout. While it is unchanged, a line of further
    /// bytes lengthens that instruction.
    std::size_t m_instructionEnd = 0;
};

} // namespace

std::optional<Reading> probes::drmemtrace(const Evidence& evidence)
{
    if (!evidence.forced && !contains(evidence.sample.bytes(), accessMark))
        return std::nullopt;
    Reading reading = rangeReading(lineParser(ViewParser()), TraceKind::Memory, ClockKind::Calendar);
    reading.framing.continuesEntry = [](std::string_view line) { return spilledBytes(line) > 0; };
    reading.fieldUse = "address, size and operation; ignored: thread, program counter";
    return evidence.weighed(reading, Fit::Basis::Signature);
}

} // namespace cachescope
