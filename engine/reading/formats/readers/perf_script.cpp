// "perf script": "command [pid/]tid [cpu] seconds.micros: period event: addr [data_src] ip", where any part may be
// missing, an address may have its symbol after it, and a call chain may follow on indented lines.

#include "engine/reading/formats/detection/probes.h"
#include "engine/reading/formats/readers/perf_samples.h"
#include "engine/reading/formats/text/lines.h"

#include <set>

namespace cachescope {
namespace {

/// perf pads an address to this many characters, and a period to 10.
constexpr std::size_t addressWidth = 16;
constexpr std::size_t fewestAddressDigits = 5;
constexpr std::size_t mostLeadingWords = 4;

bool isAddress(std::string_view word)
{
    return word.size() >= fewestAddressDigits && parseDigits<16>(word);
}

std::string_view firstWordOf(std::string_view text)
{
    return takeWord(text);
}

/// The number of characters from the start of `text` to the end of its first word.
std::size_t fieldWidth(std::string_view text)
{
    std::string_view rest = text;
    takeWord(rest);
    return text.size() - rest.size();
}

struct ScriptLine
{
    std::string_view beforeTime;
    std::optional<double> time;
    std::string_view event;
    /// The rest of the line, from the period or the address on.
    std::string_view rest;
};

/// Splits a line at the colons after its time and its event, and gives nothing if it has neither. The program's name
/// may end in a colon too, but no address follows it.
std::optional<ScriptLine> splitAtColons(std::string_view line)
{
    std::optional<ScriptLine> parts;
    std::string_view rest = line;
    for (std::string_view word = takeWord(rest); !word.empty(); word = takeWord(rest)) {
        if (!word.ends_with(':'))
            continue;
        word.remove_suffix(1);
        const std::string_view before = line.substr(0, static_cast<std::size_t>(word.data() - line.data()));
        if (const auto time = contains(word, ".") ? parseReal(word) : std::nullopt) {
            std::string_view ahead = rest;
            std::string_view event = takeWord(ahead);
            event = parseDecimal(event) ? takeWord(ahead) : event;
            return event.ends_with(':') ? ScriptLine{before, time, event, ahead} : ScriptLine{before, time, {}, rest};
        }
        const bool hasItsAddress =
            parts && isAddress(firstWordOf(parts->rest)) && fieldWidth(parts->rest) >= addressWidth;
        if (word.size() >= 3 && !parseHex(word) && !hasItsAddress && parseDigits<16>(firstWordOf(rest)))
            parts = {before, std::nullopt, word, rest};
    }
    return parts;
}

/// The process id from a word such as "1234/1240". Empty if there is none, since a lone number is a thread id.
std::string_view processIn(std::string_view text)
{
    for (std::string_view word = takeWord(text); !word.empty(); word = takeWord(text)) {
        const std::size_t slash = word.find('/');
        if (slash != std::string_view::npos && parseDecimal(word.substr(0, slash))
            && parseDecimal(word.substr(slash + 1)))
            return word.substr(0, slash);
    }
    return {};
}

Ops opsOf(const ScriptLine& parts)
{
    if (const std::size_t at = parts.rest.find("OP "); at != std::string_view::npos && contains(parts.rest, "|")) {
        const std::string_view op = parts.rest.substr(at, parts.rest.find('|', at) - at);
        if (contains(op, "STORE") || contains(op, "LOAD") || contains(op, "EXEC"))
            return contains(op, "STORE") ? Ops::Write : (contains(op, "EXEC") ? Ops::Fetch : Ops::Read);
    }
    return contains(parts.event, "store") ? Ops::Write : Ops::Read;
}

/// Which of the optional parts a file has.
struct ScriptLayout
{
    /// For lines with neither time nor event: how many words come before the address.
    std::optional<std::size_t> leadingWords;
    /// Whether a period precedes the address on lines with no event. Only its width tells it from an address.
    bool hasBarePeriod = false;
    std::string mainProcess = {};

    std::optional<ScriptLine> split(std::string_view line) const
    {
        std::optional<ScriptLine> parts = leadingWords ? ScriptLine{line, std::nullopt, {}, line} : splitAtColons(line);
        for (std::size_t skipped = 0; parts && skipped < leadingWords.value_or(hasBarePeriod ? 1 : 0); ++skipped)
            takeWord(parts->rest);
        if (parts && leadingWords)
            parts->beforeTime.remove_suffix(parts->rest.size());
        return parts;
    }

    bool isCallChainFrame(std::string_view whole) const
    {
        if (leadingWords)
            return whole.starts_with('\t');
        return !whole.empty() && isBlank(whole.front()) && parseDigits<16>(firstWordOf(whole)) && !splitAtColons(whole);
    }

    Fault parse(std::string_view line, RecordBatch& batch) const
    {
        const auto parts = split(line);
        if (!parts)
            return Fault::NotARecord;
        const auto address = parseDigits<16>(firstWordOf(parts->rest));
        if (!address)
            return Fault::BadKey;
        addPerfSample({.key = *address, .time = parts->time.value_or(noTime), .ops = opsOf(*parts)},
                      processIn(parts->beforeTime), mainProcess, batch);
        return Fault::None;
    }
};

/// For lines with neither time nor event: the number of words before the address, which is the first word that is
/// padded like an address on every line.
std::optional<std::size_t> wordsBeforePaddedAddress(const Sample& sample)
{
    for (std::size_t leading = 0; leading <= mostLeadingWords; ++leading) {
        bool showsPadding = false;
        bool showsLetters = false;
        const auto fits = [&](const Sample::Line& line) {
            std::string_view rest = line.whole;
            for (std::size_t skipped = 0; skipped < leading; ++skipped)
                takeWord(rest);
            const std::string_view word = firstWordOf(rest);
            const std::size_t width = fieldWidth(rest);
            showsPadding = showsPadding || word.size() < addressWidth;
            showsLetters = showsLetters || !parseDecimal(word);
            // A line of just one word is left to the format for lists of keys.
            return line.whole.starts_with('\t')
                   || ((isAddress(word) || word == "0") && width >= addressWidth && width <= addressWidth + 6
                       && word != line.text);
        };
        if (std::all_of(sample.lines().begin(), sample.lines().end(), fits) && showsPadding && showsLetters)
            return leading;
    }
    return std::nullopt;
}

/// Nothing if the lines do not look like perf's.
std::optional<ScriptLayout> layoutOf(const Sample& sample)
{
    std::size_t marked = 0;
    std::size_t periods = 0;
    for (const Sample::Line& line : sample.lines()) {
        if (const auto parts = splitAtColons(line.text)) {
            ++marked;
            std::string_view rest = parts->rest;
            periods += parts->event.empty() && fieldWidth(rest) < addressWidth && parseDecimal(takeWord(rest))
                               && parseDigits<16>(takeWord(rest))
                           ? 1
                           : 0;
        }
    }
    if (marked > 0)
        return ScriptLayout{std::nullopt, periods * 10 >= marked * 9};
    const auto leading = wordsBeforePaddedAddress(sample);
    return leading ? std::optional(ScriptLayout{leading}) : std::nullopt;
}

struct Survey
{
    std::size_t samples = 0;
    std::size_t withAddress = 0;
    std::size_t withTwoAddresses = 0;
    std::size_t withObjectFile = 0;
    std::size_t frames = 0;
    bool hasTime = false;
    std::string_view firstProcess;
    std::set<std::string_view> commands;
};

Survey survey(const Sample& sample, const ScriptLayout& layout)
{
    Survey found;
    for (const Sample::Line& line : sample.lines()) {
        const bool isFrame = layout.isCallChainFrame(line.whole);
        found.frames += isFrame ? 1 : 0;
        const auto parts = isFrame ? std::nullopt : layout.split(line.text);
        if (!parts)
            continue;
        std::size_t addresses = 0;
        for (std::string_view rest = parts->rest, word = takeWord(rest); !word.empty(); word = takeWord(rest))
            addresses += isAddress(word) ? 1 : 0;
        found.firstProcess = found.samples++ == 0 ? processIn(parts->beforeTime) : found.firstProcess;
        found.withAddress += addresses > 0 ? 1 : 0;
        found.withTwoAddresses += addresses > 1 ? 1 : 0;
        found.withObjectFile += parts->rest.ends_with(')') ? 1 : 0;
        found.hasTime = found.hasTime || parts->time;
        if (!layout.leadingWords)
            found.commands.insert(firstWordOf(parts->beforeTime));
    }
    return found;
}

} // namespace

std::optional<Reading> probes::perfScript(const Evidence& evidence)
{
    std::optional<ScriptLayout> layout = layoutOf(evidence.sample);
    if (!layout && !evidence.forced)
        return std::nullopt;
    layout = layout.value_or(ScriptLayout{0});
    const Survey found = survey(evidence.sample, *layout);
    if (found.withAddress == 0 && found.hasTime && found.frames > found.samples)
        throw InputError("is perf script output with call chains but no data addresses; record with 'perf record -d' "
                         "and print with 'perf script -F +addr'");
    if (found.withAddress == 0 && !evidence.forced)
        return std::nullopt;
    layout->mainProcess = found.firstProcess;

    const auto parse = [layout = *layout](const Chunk& chunk, RecordBatch& batch) {
        forEachLine(chunk, batch, [&](std::string_view whole) {
            if (!layout.isCallChainFrame(whole))
                parseTrimmed(whole, batch, [&](auto line, auto& into) { return layout.parse(line, into); });
        });
    };
    auto reading =
        evidence.weighed(rangeReading(parse, TraceKind::Memory, found.hasTime ? ClockKind::Elapsed : ClockKind::None),
                         found.hasTime ? Fit::Basis::Signature : Fit::Basis::Words);
    if (!reading)
        return reading;
    reading->fieldUse = std::string("address: addr; ") + (found.firstProcess.empty() ? "" : "volume: pid; ")
                        + "operation: data_src or event; ignored: command, tid, period, ip, call chain";
    reading->notes.emplace_back(perfSamplingNote);
    // With a call chain, the instruction's address is in its first frame, so a lone address is that of the data.
    const bool mayBeCode = found.withTwoAddresses == 0 && found.frames == 0;
    reading->fit.doubt(
        mayBeCode && found.withObjectFile * 2 > found.samples,
        "each line has one address, which looks like the instruction's; perf script prints the data's with -F +addr");
    if (mayBeCode && reading->fit.doubts().empty())
        reading->notes.emplace_back(
            "each line has one address, which is the instruction's unless perf script was given -F with addr");
    if (found.firstProcess.empty() && found.commands.size() > 1)
        reading->notes.emplace_back(
            "all threads are taken to share one address space; perf script tells processes apart with -F +pid");
    return reading;
}

} // namespace cachescope
