// Common and Combined logs: host ident user [02/Mar/2020:09:30:00 +0100] "GET /a?b=1 HTTP/1.1" 200 512 …

#include "engine/formats/lines.h"
#include "engine/formats/probes.h"
#include "engine/formats/timestamps.h"

namespace cachescope {
namespace {

std::size_t closingQuote(std::string_view text)
{
    for (std::size_t at = 0; at < text.size(); at += text[at] == '\\' ? 2 : 1) {
        if (text[at] == '"')
            return at;
    }
    return std::string_view::npos;
}

class LineParser
{
public:
    Fault operator()(std::string_view line, RecordBatch& batch)
    {
        const std::size_t dateEnd = line.find("] \"");
        const std::size_t dateStart = line.rfind('[', dateEnd);
        if (dateEnd == std::string_view::npos || dateStart == std::string_view::npos)
            return Fault::NotARecord;
        std::string_view rest = line.substr(dateEnd + 3);
        const std::size_t requestLength = closingQuote(rest);
        if (requestLength == std::string_view::npos)
            return Fault::OpenQuote;
        std::string_view request = rest.substr(0, requestLength);
        rest.remove_prefix(requestLength + 1);

        const std::string_view status = takeWord(rest);
        const std::string_view sent = takeWord(rest);
        const auto size = sent == "-" ? 0 : parseDecimal(sent);
        if (status.size() != 3 || !parseDecimal(status))
            return Fault::NotARecord;
        if (takeWord(request) != "GET") {
            batch.addNonAccess();
            return Fault::None;
        }
        const std::string_view path = trimmed(request.substr(0, request.rfind(" HTTP/")));
        if (path.empty())
            return Fault::BadKey;
        batch.addText(path, {.size = batch.sizeOrNone(size),
                             .time = batch.timeOrNone(timeOf(line.substr(dateStart + 1, dateEnd - dateStart - 1)))});
        return Fault::None;
    }

private:
    /// Busy servers log the same second many times over.
    std::optional<double> timeOf(std::string_view date)
    {
        if (date != m_lastDate) {
            m_lastDate = date;
            m_lastTime = parseDateTime(date, DateOrder::DayFirst);
        }
        return m_lastTime;
    }

    std::string_view m_lastDate;
    std::optional<double> m_lastTime;
};

} // namespace

std::optional<Reading> probes::webLog(const Evidence& evidence)
{
    Reading reading = keyReading(lineParser(LineParser()), true, ClockKind::Calendar);
    reading.details.emplace_back("GET requests by URL");
    return evidence.weighed(reading, Fit::Basis::Signature);
}

} // namespace cachescope
