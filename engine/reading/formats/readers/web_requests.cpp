#include "engine/reading/formats/readers/web_requests.h"

#include "engine/reading/formats/text/op_words.h"
#include "engine/reading/formats/text/timestamps.h"

namespace cachescope {

void WebRequest::setRequestLine(std::string_view line)
{
    method = takeWord(line);
    method = method.empty() ? "-" : method;
    url = trimmed(line.substr(0, line.rfind(" HTTP/")));
}

std::optional<std::string_view> takeQuotedRequest(std::string_view& text)
{
    text = trimmed(text);
    if (!text.starts_with('"'))
        return std::nullopt;
    std::size_t end = text.find('"', 1);
    if (end != std::string_view::npos && text[end - 1] == '\\') {
        for (end = 1; end < text.size() && text[end] != '"';)
            end += text[end] == '\\' ? 2 : 1;
    }
    if (end >= text.size())
        return std::nullopt;
    // Some servers do not escape the quotes in a URL.
    const std::string_view next = text.substr(end + 1, 4);
    if (!next.empty() && !(isBlank(next.front()) && (isHttpStatus(next.substr(1)) || next.substr(1, 1) == "\""))) {
        const std::size_t protocol = text.find(" HTTP/");
        if (protocol != std::string_view::npos && text.find('"', protocol) <= protocol + 9)
            end = text.find('"', protocol);
    }
    const std::string_view request = text.substr(1, end - 1);
    text.remove_prefix(end + 1);
    return request;
}

bool isHttpStatus(std::string_view word)
{
    return word.size() == 3 && parseDecimal(word);
}

Fault WebRequestWriter::add(const WebRequest& request, RecordBatch& batch)
{
    const bool isGet = request.method == "GET";
    const bool deletes = !isGet && effectOfHttpMethod(request.method) == Effect::Delete && !request.url.empty();
    if (deletes)
        batch.noteCommand();
    if (!isGet && !(deletes && batch.wantsCommands())) {
        batch.addNonAccess();
        return Fault::None;
    }
    if (request.url.empty())
        return Fault::BadKey;
    // Busy servers log the same second many times over.
    if (request.time != m_lastDate) {
        m_lastDate = request.time;
        m_lastTime = parseReal(request.time);
        m_lastTime = m_lastTime ? m_lastTime : parseDateTime(request.time, DateOrder::DayFirst);
    }
    const Record record{.size = batch.sizeOrNone(deletes || request.size == "-" ? 0 : parseDecimal(request.size)),
                        .time = batch.timeOrNone(m_lastTime),
                        .ops = deletes ? Ops::None : Ops::Read};
    const std::size_t first = batch.size();
    if (request.host.empty() || request.host == "-")
        batch.addText(request.url, record);
    else
        batch.addText(m_key.assign(request.host).append(request.url.starts_with('/') ? "" : " ").append(request.url),
                      record);
    if (deletes)
        batch.describeFrom(first, {.effect = Effect::Delete, .size = CommandDetail::Size::Unknown});
    return Fault::None;
}

} // namespace cachescope
