// Keys and nothing else: one a line, many a line, or after the course format's two numbers.

#include "engine/reading/formats/columns/column_names.h"
#include "engine/reading/formats/detection/probes.h"
#include "engine/reading/formats/text/lines.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace cachescope {
namespace {

constexpr std::string_view wordSeparators = " \t,;";

std::string_view unquoted(std::string_view word)
{
    return word.size() > 2 && word.front() == '"' && word.back() == '"' ? word.substr(1, word.size() - 2) : word;
}

template <typename Visit>
void forEachWord(std::string_view line, Visit visit)
{
    // A reference string copied from a textbook may end in a full stop.
    line = line.substr(0, line.find_last_not_of('.') + 1);
    for (std::size_t start = line.find_first_not_of(wordSeparators); start != std::string_view::npos;) {
        const std::size_t end = line.find_first_of(wordSeparators, start);
        visit(unquoted(line.substr(start, end - start)));
        start = line.find_first_not_of(wordSeparators, end);
    }
}

std::vector<std::string_view> wordsOf(std::span<const Sample::Line> lines)
{
    std::vector<std::string_view> words;
    for (const Sample::Line& line : lines)
        forEachWord(line.text, [&](std::string_view word) { words.push_back(word); });
    return words;
}

bool isNumber(std::string_view word)
{
    return parseNumber(word).has_value();
}

/// How a list's words are read, decided once for the file.
struct KeyReader
{
    bool mostlyNumbers = false;
    bool allHex = false;
    /// Bare hex digits are addresses only with --block-size; otherwise they are words like any other.
    bool asBareHex = false;

    KeyReader(const std::vector<std::string_view>& words, const ReadOptions& options)
    {
        const auto numbers = static_cast<std::size_t>(std::count_if(words.begin(), words.end(), isNumber));
        const auto hex = static_cast<std::size_t>(
            std::count_if(words.begin(), words.end(), [](std::string_view word) { return parseHex(word); }));
        mostlyNumbers = numbers * 2 > words.size();
        allHex = hex > numbers && hex * 10 >= words.size() * 9;
        asBareHex = allHex && options.blockSize;
    }

    void add(std::string_view word, RecordBatch& batch) const
    {
        if (const auto address = asBareHex ? parseHex(word) : std::nullopt)
            batch.add({.key = *address});
        else
            addKey(word, {}, batch);
    }

    Reading reading(ChunkParser parse, const std::vector<std::string_view>& words) const
    {
        Reading reading = keyReading(std::move(parse), false);
        reading.hasNumericKeys = mostlyNumbers || allHex;
        reading.showsKeysInHex = asBareHex || (!words.empty() && hasHexPrefix(words.back()));
        return reading;
    }
};

Reading wordReading(const std::vector<std::string_view>& words, const ReadOptions& options)
{
    const KeyReader keys(words, options);
    const auto parse = [keys](std::string_view line, RecordBatch& batch) {
        forEachWord(line, [&](std::string_view word) { keys.add(word, batch); });
        return Fault::None;
    };
    Reading reading = keys.reading(lineParser(parse), words);
    reading.framing.kind = Framing::Kind::Words;
    return reading;
}

Fault parseKeyLine(std::string_view line, const KeyReader& keys, RecordBatch& batch)
{
    // The LIRS traces mark checkpoints with "*".
    if (line == "*")
        return Fault::None;
    if (keys.mostlyNumbers && line.find_first_of(wordSeparators) != std::string_view::npos) {
        // A spreadsheet pads a single column with separators.
        line = line.substr(0, line.find_last_not_of(wordSeparators) + 1);
        if (line.find_first_of(wordSeparators) != std::string_view::npos)
            return Fault::FieldCount;
    }
    if (std::any_of(line.begin(), line.end(), [](char c) { return c >= 0 && c < ' ' && c != '\t'; }))
        return Fault::BadKey;
    keys.add(unquoted(line), batch);
    return Fault::None;
}

/// Whether there is only one line, or the lines differ too much in their number of words to be a table.
bool isRagged(std::span<const Sample::Line> lines)
{
    std::map<std::size_t, std::size_t> linesByWidth;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const std::size_t width = wordsOf(lines.subspan(i, 1)).size();
        if (lines.size() > 1 && (++linesByWidth[width] * 2 > lines.size() || (width < 4 && i + 1 < lines.size())))
            return false;
    }
    return true;
}

bool isKeyLike(std::string_view word)
{
    return word.size() <= 2 || isNumber(word);
}

std::size_t distinctAmong(const std::vector<std::string_view>& words)
{
    return std::set<std::string_view>(words.begin(), words.end()).size();
}

bool comeAgain(const std::vector<std::string_view>& words)
{
    return distinctAmong(words) * 3 <= words.size() * 2;
}

/// Whether the lines are a reference string wrapped at a fixed number of words. Unlike in a table, all columns then
/// draw on the same few keys.
bool isEvenlyWrapped(std::span<const Sample::Line> lines, const std::vector<std::string_view>& words)
{
    const std::size_t width = wordsOf(lines.first(1)).size();
    const std::size_t distinct = distinctAmong(words);
    if (width < 3 || (words.size() + width - 1) / width != lines.size() || (width < 8 && !comeAgain(words))
        || !std::all_of(words.begin(), words.end(),
                        [](std::string_view word) { return word.size() <= 3 && isKeyLike(word); }))
        return false;
    for (std::size_t column = 0; column < width; ++column) {
        std::vector<std::string_view> cells;
        for (std::size_t at = column; at < words.size(); at += width)
            cells.push_back(words[at]);
        const ColumnFacts facts(cells);
        const bool isClock = facts.isMostlyNumbers() && facts.shareOfFalls() == 0;
        if (cells.size() >= 6 && (isClock || facts.distinct() * 3 <= std::min(distinct, cells.size())))
            return false;
    }
    return true;
}

/// Tells a reference string from prose: its words are all numbers or very short, or else many are repeated.
bool looksLikeReferenceString(const std::vector<std::string_view>& words)
{
    const auto isPunctuated = [](std::string_view word) { return word.find_first_of("{}<>()=!?") != word.npos; };
    return std::all_of(words.begin(), words.end(), isKeyLike)
           || (distinctAmong(words) * 4 <= words.size() * 3 && std::none_of(words.begin(), words.end(), isPunctuated));
}

} // namespace

std::optional<Reading> probes::keyList(const Evidence& evidence)
{
    const auto& lines = evidence.sample.lines();
    std::vector<std::string_view> words;
    std::optional<Sample::Line> header;
    std::size_t phrases = 0;
    for (const Sample::Line& line : lines) {
        const std::string_view text = line.text.substr(0, line.text.find_last_not_of(wordSeparators) + 1);
        const bool isPhrase = !header && text.find_first_of(wordSeparators) != std::string_view::npos;
        const bool atTop = !header && words.empty() && phrases < Sample::headerDepth && lines.size() > 1;
        if (atTop && evidence.options.hasHeader.value_or(keyColumnByName({unquoted(text)}).has_value())) {
            header = line;
            phrases = 0;
        } else if (isPhrase) {
            ++phrases;
        } else {
            words.push_back(unquoted(text));
        }
    }
    const KeyReader keys(words, evidence.options);
    // A phrase is a line of several words. Among numbers it is reported as damage. Among words it would silently become
    // a key, so fewer are tolerated there.
    if (!evidence.forced
        && (words.empty() || evidence.table().isJson || phrases * (keys.mostlyNumbers ? 1 : 3) > words.size()))
        return std::nullopt;

    const auto parse = [keys](const Chunk& chunk, RecordBatch& batch) {
        forEachLine(chunk, batch, [&](std::string_view line) {
            if (const auto number = keys.asBareHex ? std::nullopt : parseDecimal(line))
                batch.add({.key = *number});
            else
                parseTrimmed(
                    line, batch, [&](auto text, auto& into) { return parseKeyLine(text, keys, into); },
                    !keys.mostlyNumbers);
        });
    };
    Reading reading = keys.reading(parse, words);
    reading.fit =
        Fit(Fit::Basis::Fallback, static_cast<double>(words.size()) / static_cast<double>(words.size() + phrases + 1));
    reading.fit.doubt(evidence.separator == '|', "each line is taken as one key, but has several fields");
    if (header) {
        skipThrough(*header, reading);
        reading.details.push_back(fmt::format("under the header \"{}\"", printable(header->text)));
    } else if (words.size() > 3 && !evidence.options.hasHeader && !parseHex(words.front()) && words.front() != "*"
               && std::all_of(words.begin() + 1, words.end(), isNumber)) {
        reading.confirmation = {.hasHeader = false};
        reading.fit.doubt(true,
                          fmt::format("\"{}\" at the top counts as a key, though the others are numbers",
                                      printable(words.front().substr(0, 60))),
                          {{.label = "The first row is a header", .hasHeader = true}});
    }
    return reading;
}

std::optional<Reading> probes::course(const Evidence& evidence)
{
    const Sample& sample = evidence.sample;
    const auto& lines = sample.lines();
    const auto words = wordsOf(lines);
    const auto capacity = words.size() > 2 ? parseDecimal(words[0]) : std::nullopt;
    const auto count = words.size() > 2 ? parseDecimal(words[1]) : std::nullopt;
    if (!capacity || !count)
        return std::nullopt;

    const auto widthOf = [&](std::size_t line) { return wordsOf(std::span(lines).subspan(line, 1)).size(); };
    const bool countMatches = sample.isWholeFile() && words.size() - 2 == *count;
    const bool headerStandsOut = widthOf(0) == 2
                                 && (widthOf(1) > 2 || (widthOf(1) == 1 && widthOf(lines.size() - 1) == 1))
                                 && (countMatches || evidence.rows().width() != 2 || lines.size() < 4);
    const bool headerOnTwoLines = lines.size() == 3 && widthOf(0) == 1 && widthOf(1) == 1 && widthOf(2) > 1;
    const bool onOneLine = lines.size() == 1 && countMatches && *count > 2;
    const bool plain = std::all_of(words.begin(), words.end(), isNumber) && !contains(lines.front().text, ",");
    if (!evidence.forced && (!plain || (!headerStandsOut && !headerOnTwoLines && !onOneLine)))
        return std::nullopt;

    Reading reading = wordReading(words, evidence.options);
    reading.fit = Fit(Fit::Basis::Numbers);
    reading.fit.support(countMatches, 2);
    const bool isCountFarOff = *count * 4 < words.size() - 2 || (sample.isWholeFile() && *count / 4 > words.size() - 2);
    reading.fit.doubt(isCountFarOff, "the second number is taken as the count of keys, but is far from it");
    reading.headerBytes = static_cast<std::size_t>(words[1].data() + words[1].size() - sample.bytes().data());
    reading.headerLines = lines[widthOf(0) > 1 ? 0 : 1].number - 1;
    reading.declaredRecords = Records(*count);
    reading.stopsAtDeclared = true;
    if (*capacity > 0)
        reading.suggestedCapacity = capacity;
    if (onOneLine && !evidence.forced)
        reading.notes.push_back(fmt::format("{} and {} were taken as capacity and count; if they are keys too, "
                                            "choose the format sequence, a reference string",
                                            *capacity, *count));
    return reading;
}

std::optional<Reading> probes::sequence(const Evidence& evidence)
{
    const auto& lines = evidence.sample.lines();
    const auto words = wordsOf(lines);
    const bool isFreeForm = isRagged(lines);
    if (!evidence.forced
        && (words.size() < 2 || !(isFreeForm ? looksLikeReferenceString(words) : isEvenlyWrapped(lines, words))))
        return std::nullopt;
    Reading reading = wordReading(words, evidence.options);
    reading.fit = Fit(isFreeForm ? Fit::Basis::Fallback : Fit::Basis::Numbers);
    reading.fit.support(true);
    reading.fit.doubt(!isFreeForm
                          && (wordsOf(std::span(lines).first(1)).size() < 5 || !comeAgain(words)
                              || evidence.rows().column(0).countsUp()),
                      "every word is taken as a key, but the lines may be the rows of a table");
    const auto stray = std::find_if_not(words.begin(), words.end(), isNumber);
    if (!evidence.forced && stray != words.end() && KeyReader(words, evidence.options).mostlyNumbers)
        reading.warnings.push_back(
            fmt::format("\"{}\" counts as a key, though most are numbers; remove it if it is none",
                        printable(stray->substr(0, 60))));
    return reading;
}

} // namespace cachescope
