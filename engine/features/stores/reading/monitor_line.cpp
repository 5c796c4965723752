#include "engine/features/stores/reading/monitor_line.h"

#include "engine/reading/formats/text/lines.h"

namespace cachescope {

Fault MonitorLine::read(std::string_view line)
{
    m_timeText = takeWord(line);
    m_time = parseReal(m_timeText);
    const std::string_view bracket = takeWord(line);
    const auto database = bracket.starts_with('[') ? parseDecimal(bracket.substr(1)) : std::nullopt;
    const std::size_t clientEnd = line.find("] \"");
    if (!database || clientEnd == std::string_view::npos)
        return Fault::NotARecord;
    if (!splitQuoted(line.substr(clientEnd + 2)))
        return Fault::OpenQuote;
    m_database = *database;
    m_name = lowerCased(m_words.front());
    return Fault::None;
}

/// Escapes stay as they are: Redis spells each key in one way only.
bool MonitorLine::splitQuoted(std::string_view text)
{
    m_words.clear();
    for (std::size_t at = 0; at < text.size(); at += 2) {
        if (text[at] != '"')
            return false;
        const std::size_t start = ++at;
        for (at = text.find('"', at); at != std::string_view::npos; at = text.find('"', at + 1)) {
            const std::size_t backslashes = at - 1 - text.find_last_not_of('\\', at - 1);
            if (backslashes % 2 == 0)
                break;
        }
        if (at == std::string_view::npos)
            return false;
        m_words.push_back(text.substr(start, at - start));
    }
    return !m_words.empty();
}

void addKeyUse(const KeyUse& use, double time, std::string& name, RecordBatch& batch)
{
    name.assign("db").append(use.database == KeyUse::allDatabases ? "" : std::to_string(use.database));
    name.append(" ").append(use.key);
    batch.addText(name, {.size = use.bytes, .time = time, .ops = use.ops});
    if (!batch.wantsCommands())
        return;
    CommandDetail op = use.op;
    op.database = use.database == KeyUse::allDatabases
                      ? everyDatabase
                      : static_cast<std::uint16_t>(std::min<std::uint64_t>(use.database, everyDatabase - 1));
    batch.describeFrom(batch.size() - 1, op);
}

} // namespace cachescope
