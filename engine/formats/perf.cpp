// "perf mem report -D" and "perf script".

#include "engine/formats/lines.h"
#include "engine/formats/probes.h"
#include "engine/formats/tokenizer.h"

#include <algorithm>

namespace cachescope {
namespace {

constexpr const char* samplingNote =
    "perf records only samples of the accesses, so these figures describe the samples, not the program";

Ops opsOfDataSource(std::uint64_t source)
{
    if ((source & 0x10U) != 0)
        return Ops::Fetch;
    if ((source & 0x4U) == 0)
        return Ops::Read;
    return (source & 0x2U) != 0 ? Ops::ReadWrite : Ops::Write;
}

struct MemRowParser
{
    Tokenizer fields;
    std::size_t addressColumn;
    std::size_t sourceColumn;

    Fault operator()(std::string_view line, RecordBatch& batch)
    {
        fields.split(line);
        if (fields.size() <= std::max(addressColumn, sourceColumn))
            return Fault::FieldCount;
        std::string_view digits = fields[addressColumn];
        if (!hasHexPrefix(digits))
            return Fault::BadKey;
        // perf 6.1 prints "016", meant as a field width, before the first row's address. No real one starts so.
        if (digits.starts_with("0x016"))
            digits.remove_prefix(5);
        const auto address = parseHex(digits);
        const auto source = parseHex(fields[sourceColumn]);
        if (!address || !source)
            return Fault::BadKey;
        // Events that carry no data address give 0.
        batch.add({.key = *address, .ops = *address == 0 ? Ops::None : opsOfDataSource(*source)});
        return Fault::None;
    }
};

struct ScriptLine
{
    double time = noTime;
    std::string_view event;
    std::string_view afterEvent;
};

/// "command tid [cpu] seconds.micros: [period] event: addr [symbol] ip [symbol]", where most are optional.
std::optional<ScriptLine> splitScriptLine(std::string_view line)
{
    ScriptLine parts;
    bool found = false;
    for (std::string_view word = takeWord(line); !word.empty(); word = takeWord(line)) {
        if (!word.ends_with(':'))
            continue;
        word.remove_suffix(1);
        const auto time = contains(word, ".") ? parseReal(word) : std::nullopt;
        if (!time && (word.size() < 3 || parseHex(word)))
            continue;
        found = true;
        parts.afterEvent = line;
        if (!time) {
            parts.event = word;
            break;
        }
        parts.time = *time;
    }
    return found ? std::optional(parts) : std::nullopt;
}

Fault parseScriptLine(std::string_view line, RecordBatch& batch)
{
    auto parts = splitScriptLine(line);
    if (!parts)
        return Fault::NotARecord;
    const auto address = parseDigits<16>(takeWord(parts->afterEvent));
    if (!address)
        return Fault::BadKey;
    const Ops ops = contains(parts->event, "store") ? Ops::Write : Ops::Read;
    batch.add({.key = *address, .time = parts->time, .ops = *address == 0 ? Ops::None : ops});
    return Fault::None;
}

std::size_t addressesAfterEvent(std::string_view rest)
{
    std::size_t count = 0;
    for (std::string_view word = takeWord(rest); !word.empty(); word = takeWord(rest))
        count += word.size() >= 5 && parseDigits<16>(word) ? 1 : 0;
    return count;
}

} // namespace

std::optional<Reading> probes::perfMem(const Evidence& evidence)
{
    std::vector<std::string> names{"PID", "TID", "IP", "ADDR", "LOCAL WEIGHT", "DSRC"};
    bool hasHeader = false;
    for (const Sample::Line& line : evidence.sample.leadingComments()) {
        if (line.text.starts_with("# PID, TID, IP, ADDR") && contains(line.text, ", DSRC,")) {
            names = splitAt(line.text.substr(1), ',');
            hasHeader = true;
        }
    }
    if (!hasHeader && !evidence.forced)
        return std::nullopt;
    const auto source = static_cast<std::size_t>(std::find(names.begin(), names.end(), "DSRC") - names.begin());
    const MemRowParser parser{Tokenizer(evidence.separator), 3, source};
    Reading reading = rangeReading(lineParser(parser), TraceKind::Memory);
    reading.notes.emplace_back(samplingNote);
    return reading;
}

std::optional<Reading> probes::perfScript(const Evidence& evidence)
{
    std::size_t withAddress = 0;
    std::size_t withTwoAddresses = 0;
    bool hasTime = false;
    for (const Sample::Line& line : evidence.sample.lines()) {
        if (const auto parts = splitScriptLine(line.text)) {
            const std::size_t addresses = addressesAfterEvent(parts->afterEvent);
            withAddress += addresses > 0 ? 1 : 0;
            withTwoAddresses += addresses > 1 ? 1 : 0;
            hasTime = hasTime || parts->time >= 0;
        }
    }
    if (!evidence.forced && withAddress == 0)
        return std::nullopt;
    Reading reading =
        rangeReading(lineParser(parseScriptLine), TraceKind::Memory, hasTime ? ClockKind::Elapsed : ClockKind::None);
    reading.notes.emplace_back(samplingNote);
    if (withTwoAddresses == 0)
        reading.notes.emplace_back("each line has one address, which is the instruction's unless perf script was "
                                   "given -F with addr");
    return evidence.weighed(reading, Fit::Basis::Words);
}

} // namespace cachescope
