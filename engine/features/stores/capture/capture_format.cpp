#include "engine/features/stores/capture/capture_format.h"

#include "engine/features/stores/reading/monitor_line.h"
#include "engine/features/stores/reading/redis.h"
#include "engine/features/stores/server_json.h"
#include "engine/features/stores/store_rules.h"
#include "engine/reading/formats/text/lines.h"

#include <fmt/compile.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace cachescope {
namespace {

constexpr std::string_view captureBanner = "# CacheScope capture ";
constexpr std::uint64_t captureVersion = 1;

// A line's letters, each at the place of its enumeration's value. Files hold them, so they must not change.
constexpr std::string_view opsLetters = "-rwb";
constexpr std::string_view effectLetters = "-wudepfl";
constexpr std::string_view conditionLetters = "-apntlsb";
constexpr std::string_view sizeLetters = "wp-arscm";
constexpr std::string_view shapeLetters = "thszl";
constexpr std::string_view markLetters = "-af";

template <typename Enum>
bool readLetter(char letter, std::string_view letters, Enum& value)
{
    const std::size_t index = letters.find(letter);
    value = static_cast<Enum>(index == std::string_view::npos ? 0 : index);
    return index != std::string_view::npos;
}

class CaptureParser
{
public:
    Fault operator()(std::string_view line, RecordBatch& batch)
    {
        KeyUse use;
        const auto time = parseReal(takeWord(line));
        if (!time || !readLetters(takeWord(line), use) || !readNumbers(line, use))
            return Fault::NotARecord;
        // No member has a quote, so the last one ends the key.
        const std::size_t keyEnd = line.rfind('"');
        if (!line.starts_with(" \"") || keyEnd < 2)
            return Fault::OpenQuote;
        use.key = line.substr(2, keyEnd - 2);
        if (!readMembers(line.substr(keyEnd + 1)))
            return Fault::NotARecord;
        use.op.members = m_members;
        if (use.ops != Ops::Read)
            batch.noteCommand();
        const std::size_t before = batch.size();
        if (batch.wantsCommands() || use.ops != Ops::None)
            addKeyUse(use, *time, m_key, batch);
        if (batch.size() == before)
            batch.addNonAccess();
        return Fault::None;
    }

private:
    static bool readLetters(std::string_view word, KeyUse& use)
    {
        CommandDetail& op = use.op;
        unsigned mark = 0;
        const bool isGood = word.size() == 6 && readLetter(word[0], opsLetters, use.ops)
                            && readLetter(word[1], effectLetters, op.effect)
                            && readLetter(word[2], conditionLetters, op.condition)
                            && readLetter(word[3], sizeLetters, op.size) && readLetter(word[4], shapeLetters, op.shape)
                            && readLetter(word[5], markLetters, mark);
        op.onlyAsks = mark == 1;
        op.followsPrevious = mark == 2;
        return isGood;
    }

    static bool readNumbers(std::string_view& line, KeyUse& use)
    {
        std::array<std::uint64_t, 5> numbers{};
        for (std::uint64_t& number : numbers) {
            const auto parsed = parseDecimal(takeWord(line));
            if (!parsed)
                return false;
            number = *parsed;
        }
        const auto [database, keyBytes, bytes, milliseconds, count] = numbers;
        use.database = database;
        use.op.keyBytes = static_cast<std::uint32_t>(keyBytes);
        use.bytes = bytes;
        use.op.ttl = Ttl(std::chrono::duration<double, std::milli>(static_cast<double>(milliseconds)));
        use.op.count = static_cast<std::uint32_t>(count);
        return keyBytes <= UINT32_MAX && count <= UINT32_MAX;
    }

    bool readMembers(std::string_view rest)
    {
        m_members.clear();
        while (!trimmed(rest).empty()) {
            const auto identity = parseHex(takeWord(rest));
            const auto nameBytes = parseDecimal(takeWord(rest));
            const auto valueBytes = parseDecimal(takeWord(rest));
            if (!identity || !nameBytes || !valueBytes || std::max(*nameBytes, *valueBytes) > UINT32_MAX)
                return false;
            m_members.push_back(
                {*identity, static_cast<std::uint32_t>(*nameBytes), static_cast<std::uint32_t>(*valueBytes)});
        }
        return true;
    }

    std::vector<CollectionMember> m_members;
    std::string m_key;
};

CaptureHeader captureHeaderFrom(std::string_view line)
{
    const auto version = parseDecimal(takeWord(line));
    if (version > captureVersion)
        throw InputError(
            fmt::format("was captured by a newer CacheScope, in format version {}; this one reads version {}",
                        version.value_or(0), captureVersion));
    try {
        const auto json = nlohmann::ordered_json::parse(line);
        CaptureHeader header{observedServerFrom(json.at("server")), json.at("notes"), json.at("warnings")};
        for (std::vector<std::string>* remarks : {&header.notes, &header.warnings})
            std::ranges::transform(*remarks, remarks->begin(), printable);
        if (version == captureVersion)
            return header;
    } catch (const std::exception&) {
        // The one message below serves for any damage.
    }
    throw InputError("is a capture whose first line is damaged");
}

} // namespace

std::string CaptureHeader::text() const
{
    nlohmann::ordered_json json{{"server", toJson(server)}, {"notes", notes}, {"warnings", warnings}};
    const auto line = [&] {
        return fmt::format("{}{} {}", captureBanner, captureVersion,
                           json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace));
    };
    for (const char* remarks : {"notes", "warnings"}) {
        while (line().size() >= length && !json[remarks].empty())
            json[remarks].erase(json[remarks].size() - 1);
    }
    std::string padded = line();
    padded.resize(length - 1, ' ');
    return padded + '\n';
}

void appendCaptureLine(std::string_view time, const KeyUse& use, std::string& out)
{
    const CommandDetail& op = use.op;
    const auto letter = [](std::string_view letters, auto value) { return letters[static_cast<std::size_t>(value)]; };
    const std::array letters{letter(opsLetters, use.ops),
                             letter(effectLetters, op.effect),
                             letter(conditionLetters, op.condition),
                             letter(sizeLetters, op.size),
                             letter(shapeLetters, op.shape),
                             letter(markLetters, op.onlyAsks ? 1 : (op.followsPrevious ? 2 : 0))};
    fmt::memory_buffer line;
    fmt::format_to(fmt::appender(line), FMT_COMPILE("{} {} {} {} {} {} {} \"{}\""), time,
                   std::string_view(letters.data(), letters.size()), use.database, op.keyBytes, use.bytes,
                   op.ttl.length() / std::chrono::milliseconds(1), op.count, use.key);
    for (const CollectionMember& member : op.members)
        fmt::format_to(fmt::appender(line), FMT_COMPILE(" {:x} {} {}"), member.identity, member.nameBytes,
                       member.valueBytes);
    line.push_back('\n');
    out.append(line.data(), line.size());
}

std::optional<Reading> probes::capture(const Evidence& evidence)
{
    const std::string_view bytes = evidence.sample.bytes();
    if (!bytes.starts_with(captureBanner)) {
        if (isSameName(evidence.options.format, "capture"))
            throw InputError("is no capture: it lacks the first line of one");
        return std::nullopt;
    }
    CaptureHeader header = captureHeaderFrom(
        bytes.substr(0, std::min(bytes.find('\n'), CaptureHeader::length)).substr(captureBanner.size()));
    Reading reading = keyReading(lineParser(CaptureParser()), false, ClockKind::Calendar);
    reading.hasSizesInWrites = true;
    reading.playback = storePlayback();
    if (!header.server.ownPolicy.empty())
        reading.details.push_back(fmt::format("version {}, {}", header.server.version, header.server.ownPolicy));
    reading.observedServer = std::move(header.server);
    reading.notes = std::move(header.notes);
    reading.warnings = std::move(header.warnings);
    return reading;
}

} // namespace cachescope
