#pragma once

// What the logs of web servers, proxies and load balancers share.

#include "engine/reading/formats/detection/probes.h"
#include "engine/reading/formats/text/lines.h"

namespace cachescope {

struct WebRequest
{
    std::string_view method = {};
    /// Empty if the log has no host, or if `url` already includes it.
    std::string_view host = {};
    std::string_view url = {};
    std::string_view size = {};
    /// A date, or seconds since 1970.
    std::string_view time = {};

    /// Takes the method and the URL from "GET /a?b=1 HTTP/1.1".
    void setRequestLine(std::string_view line);
};

/// Takes `"GET /a HTTP/1.1"` off the front, and gives what is between the quotes. Nothing if they do not close.
std::optional<std::string_view> takeQuotedRequest(std::string_view& text);

bool isHttpStatus(std::string_view word);

/// Makes a record of each GET, and a non-access of any other request. In a trace that is read as commands, DELETE and
/// PURGE become deletes.
class WebRequestWriter
{
public:
    Fault add(const WebRequest& request, RecordBatch& batch);

private:
    std::string m_key;
    std::string_view m_lastDate;
    std::optional<double> m_lastTime;
};

/// `split` fills in a WebRequest from a line and gives its Fault. A line for which it sets no method is skipped.
template <typename Split>
std::optional<Reading> readWebLog(const Evidence& evidence, Split split, std::string fieldUse)
{
    const auto parse = [split, writer = WebRequestWriter()](std::string_view line, RecordBatch& batch) mutable {
        WebRequest request;
        const Fault fault = split(line, request);
        return fault != Fault::None || request.method.empty() ? fault : writer.add(request, batch);
    };
    Reading reading = keyReading(lineParser(parse), true, ClockKind::Calendar);
    reading.details.emplace_back("GET requests");
    reading.fieldUse = std::move(fieldUse);
    return evidence.weighed(std::move(reading), Fit::Basis::Signature);
}

} // namespace cachescope
