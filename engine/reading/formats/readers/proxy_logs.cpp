// The logs of Squid, of HAProxy, and of Amazon's load balancers and object store.

#include "engine/reading/formats/readers/web_requests.h"
#include "engine/reading/formats/tables/table_identity.h"

#include <array>

namespace cachescope {
namespace {

/// "TCP_MISS/200"
bool isSquidResult(std::string_view word)
{
    const std::size_t slash = word.find('/');
    return slash != std::string_view::npos && slash >= 3 && word.front() >= 'A' && word.front() <= 'Z'
           && parseDecimal(word.substr(slash + 1));
}

/// "time milliseconds client result/status bytes method URL …", perhaps after what syslog adds.
Fault splitSquid(std::string_view line, WebRequest& request)
{
    std::array<std::string_view, 4> words{};
    while (words[0].empty() || !isSquidResult(words[3])) {
        std::shift_left(words.begin(), words.end(), 1);
        words[3] = takeWord(line);
        if (words[3].empty())
            return Fault::NotARecord;
    }
    request.time = words[0];
    request.size = takeWord(line);
    request.method = takeWord(line);
    request.url = takeWord(line);
    return request.url.empty() ? Fault::FieldCount : Fault::None;
}

/// "[type] time balancer client target three-durations two-statuses received sent "request" …"
Fault splitElb(std::string_view line, WebRequest& request)
{
    request.time = takeWord(line);
    if (isOneOf(request.time, "http https h2 grpcs ws wss"))
        request.time = takeWord(line);
    takeWord(line);
    const std::string_view client = takeWord(line);
    takeWord(line);
    const bool hasDurations = parseReal(takeWord(line)) && parseReal(takeWord(line)) && parseReal(takeWord(line));
    if (!hasDurations || !contains(client, ":"))
        return Fault::NotARecord;
    for (int field = 0; field < 4; ++field)
        request.size = takeWord(line);
    const auto requestLine = takeQuotedRequest(line);
    if (requestLine)
        request.setRequestLine(*requestLine);
    return requestLine ? Fault::None : Fault::OpenQuote;
}

/// "owner bucket [time] client requester id operation key "request" status error sent size …"
Fault splitS3(std::string_view line, WebRequest& request)
{
    takeWord(line);
    request.host = takeWord(line);
    line = trimmed(line);
    const std::size_t dateEnd = line.find(']');
    if (!line.starts_with('[') || dateEnd == std::string_view::npos)
        return Fault::NotARecord;
    request.time = line.substr(1, dateEnd - 1);
    line.remove_prefix(dateEnd + 1);
    std::string_view operation;
    for (int field = 0; field < 4; ++field)
        operation = takeWord(line);
    if (std::count(operation.begin(), operation.end(), '.') < 2 || operation.front() < 'A' || operation.front() > 'Z')
        return Fault::NotARecord;
    request.method = operation.ends_with(".GET.OBJECT") ? "GET" : "-";
    request.url = takeWord(line);
    if (request.method == "GET" && !takeQuotedRequest(line))
        return Fault::OpenQuote;
    for (int field = 0; field < 4; ++field)
        request.size = takeWord(line);
    return Fault::None;
}

struct HaproxyLine
{
    std::string_view backend;
    /// The request's headers that were captured, with bars between.
    std::string_view captured;
};

/// "… client [time] frontend backend/server timers status bytes … {request headers} {response headers} "request""
Fault splitHaproxy(std::string_view line, WebRequest& request, HaproxyLine& parts)
{
    const bool isTagged = contains(line, "haproxy");
    const std::size_t dateStart = line.find(" [");
    const std::size_t dateEnd = line.find(']', dateStart);
    std::string_view rest = line.substr(dateEnd == std::string_view::npos ? line.size() : dateEnd + 1);
    takeWord(rest);
    const std::string_view route = takeWord(rest);
    const std::string_view timers = takeWord(rest);
    // HAProxy also logs starts, health checks, failed handshakes and plain TCP, which are skipped.
    if (std::count(timers.begin(), timers.end(), '/') != 4 || !contains(route, "/"))
        return isTagged || contains(rest, "handshake") ? Fault::None : Fault::NotARecord;
    request.time = line.substr(dateStart + 2, dateEnd - dateStart - 2);
    parts.backend = route.substr(0, route.find('/'));
    takeWord(rest);
    request.size = takeWord(rest);
    // A plus marks a size that was logged before the transfer ended.
    request.size.remove_prefix(request.size.starts_with('+') ? 1 : 0);
    const std::size_t quote = std::min(rest.find('"'), rest.size());
    if (const std::size_t brace = rest.find('{'); brace < quote)
        parts.captured = rest.substr(brace + 1, rest.find('}', brace) - brace - 1);
    rest.remove_prefix(quote);
    const auto requestLine = takeQuotedRequest(rest);
    if (requestLine)
        request.setRequestLine(*requestLine);
    return requestLine ? Fault::None : Fault::OpenQuote;
}

std::string_view capturedAt(std::string_view captured, std::size_t index)
{
    for (; index > 0; --index)
        captured = contains(captured, "|") ? captured.substr(captured.find('|') + 1) : "";
    return captured.substr(0, captured.find('|'));
}

} // namespace

std::optional<Reading> probes::squid(const Evidence& evidence)
{
    auto reading = readWebLog(evidence, splitSquid,
                              "key: URL; size: bytes sent; ignored: duration, client, result, user, peer, type");
    const auto lacksQuery = [](const Sample::Line& line) {
        return contains(line.text, " GET ") && contains(line.text, "? ");
    };
    if (reading && std::any_of(evidence.sample.lines().begin(), evidence.sample.lines().end(), lacksQuery))
        reading->warnings.emplace_back(
            "Squid left the queries out, so URLs that differ only after the \"?\" count as one; it "
            "logs them with \"strip_query_terms off\"");
    return reading;
}

std::optional<Reading> probes::elb(const Evidence& evidence)
{
    return readWebLog(evidence, splitElb,
                      "key: URL; size: bytes sent; ignored: balancer, client, target, durations, statuses and what "
                      "follows the request");
}

std::optional<Reading> probes::s3(const Evidence& evidence)
{
    return readWebLog(evidence, splitS3,
                      "key: bucket, key; size: object size; ignored: client, requester, request line, status, bytes "
                      "sent and what follows the size");
}

std::optional<Reading> probes::haproxy(const Evidence& evidence)
{
    constexpr std::size_t mostCaptures = 8;
    std::vector<std::string_view> urls;
    std::vector<std::string_view> backends;
    std::array<std::vector<std::string_view>, mostCaptures> captures;
    for (const Sample::Line& line : evidence.sample.lines()) {
        WebRequest request;
        HaproxyLine parts;
        if (splitHaproxy(line.text, request, parts) != Fault::None || request.method.empty())
            continue;
        urls.push_back(request.url);
        backends.push_back(parts.backend);
        for (std::size_t index = 0; index < mostCaptures; ++index)
            captures[index].push_back(capturedAt(parts.captured, index));
    }
    if (urls.empty() && !evidence.forced)
        return std::nullopt;
    const auto holdsHosts = [](const auto& values) { return ColumnFacts(values).mostValues(looksLikeHostName); };
    const auto site =
        static_cast<std::size_t>(std::find_if(captures.begin(), captures.end(), holdsHosts) - captures.begin());
    const auto splitWithSite = [site](std::string_view line, WebRequest& request) {
        HaproxyLine parts;
        const Fault fault = splitHaproxy(line, request, parts);
        request.host = site < mostCaptures ? capturedAt(parts.captured, site) : "";
        // HTTP/2 requests are logged with their whole URL, and HTTP/1 requests with the path alone.
        if (const std::size_t scheme = request.url.find("://");
            scheme != std::string_view::npos && !request.url.starts_with('/')) {
            request.url.remove_prefix(scheme + 3);
            request.host = {};
        }
        return fault;
    };
    auto reading =
        readWebLog(evidence, splitWithSite,
                   std::string("key: ") + (site < mostCaptures ? "captured host, " : "")
                       + "URL; size: bytes sent; ignored: client, frontend, backend, timers, status, counts");
    if (reading)
        reading->fit.doubt(site == mostCaptures && Dependence::of(urls, backends).changes > 0,
                           "one path goes to several backends, which may be different sites; \"capture request header "
                           "Host\" makes HAProxy log the site");
    return reading;
}

} // namespace cachescope
