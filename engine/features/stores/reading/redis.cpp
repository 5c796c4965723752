// Redis MONITOR: 1700000000.123456 [0 10.0.0.5:51000] "GET" "user:7"

#include "engine/features/stores/reading/redis.h"

#include "engine/features/stores/reading/redis_commands.h"
#include "engine/features/stores/store_rules.h"
#include "engine/reading/formats/detection/probes.h"
#include "engine/reading/formats/text/lines.h"

#include <algorithm>

namespace cachescope {
namespace {

class MonitorParser
{
public:
    Fault operator()(std::string_view line, RecordBatch& batch)
    {
        if (line.starts_with('+'))
            line.remove_prefix(1);
        if (line == "OK")
            return Fault::None;
        const auto time = parseReal(takeWord(line));
        const std::string_view database = takeWord(line);
        const std::size_t clientEnd = line.find("] \"");
        if (!database.starts_with('[') || !parseDecimal(database.substr(1)) || clientEnd == std::string_view::npos)
            return Fault::NotARecord;
        if (!splitQuoted(line.substr(clientEnd + 2)))
            return Fault::OpenQuote;

        const std::string name = lowerCased(m_words.front());
        const RedisCommand command{name, std::span(m_words).subspan(1), time.value_or(0)};
        if (batch.wantsCommands())
            command.listStoreUses(m_uses);
        else
            command.listAccesses(m_uses);
        if (m_uses.empty() ? command.deletes() : m_uses.front().ops != Ops::Read)
            batch.noteCommand();
        // Also EVAL: the commands that its script runs follow on lines of their own.
        if (m_uses.empty())
            batch.addNonAccess();
        for (KeyUse& use : m_uses)
            add(use, name == "flushall" ? "" : database.substr(1), time, batch);
        return Fault::None;
    }

private:
    void add(KeyUse& use, std::string_view database, std::optional<double> time, RecordBatch& batch)
    {
        m_key.assign("db").append(database).append(" ").append(use.key);
        batch.addText(m_key, {.size = use.bytes, .time = batch.timeOrNone(time), .ops = use.ops});
        if (!batch.wantsCommands())
            return;
        const auto number = parseDecimal(database);
        use.op.database =
            number ? static_cast<std::uint16_t>(std::min<std::uint64_t>(*number, everyDatabase - 1)) : everyDatabase;
        batch.describeFrom(batch.size() - 1, use.op);
    }

    /// Escapes stay as they are: Redis spells each key in one way only.
    bool splitQuoted(std::string_view text)
    {
        m_words.clear();
        for (std::size_t at = 0; at < text.size(); at += 2) {
            if (text[at] != '"')
                return false;
            const std::size_t start = ++at;
            while (at < text.size() && text[at] != '"')
                at += text[at] == '\\' ? 2 : 1;
            if (at >= text.size())
                return false;
            m_words.push_back(text.substr(start, at - start));
        }
        return !m_words.empty();
    }

    std::vector<KeyUse> m_uses;
    std::vector<std::string_view> m_words;
    std::string m_key;
};

} // namespace

std::optional<Reading> probes::redis(const Evidence& evidence)
{
    Reading reading = keyReading(lineParser(MonitorParser()), false, ClockKind::Calendar);
    reading.hasSizesInWrites = true;
    reading.fieldUse = isStore(evidence.options.playback.value_or(Playback()))
                           ? "key: database, the command's keys; size: the key and its value; operation and TTL: "
                             "command; ignored: client"
                           : "key: database, the command's keys; operation: command; ignored: client, values";
    return evidence.weighed(reading, Fit::Basis::Signature);
}

} // namespace cachescope
