// Common and Combined logs: [site] client ident user [02/Mar/2020:09:30:00 +0100] "GET /a?b=1 HTTP/1.1" 200 512 …

#include "engine/reading/formats/readers/web_requests.h"
#include "engine/reading/formats/tables/table_identity.h"
#include "engine/reading/formats/text/tokenizer.h"

#include <fmt/format.h>

#include <array>

namespace cachescope {
namespace {

/// The words before the date count from the right, since syslog may have put more in front.
enum Place : std::uint8_t { User, Ident, Client, BeforeClient };

std::string_view wordAt(std::string_view prefix, Place place)
{
    std::string_view word;
    for (int step = 0; step <= place; ++step) {
        prefix = trimmed(prefix.substr(0, prefix.size() - word.size()));
        word = prefix.substr(prefix.find_last_of(" \t") + 1);
    }
    return word;
}

/// Also sets `prefix` to the text before the date.
Fault split(std::string_view line, WebRequest& request, std::string_view& prefix)
{
    const std::size_t dateEnd = line.find("] \"");
    const std::size_t dateStart = line.rfind('[', dateEnd);
    if (dateEnd == std::string_view::npos || dateStart == std::string_view::npos)
        return Fault::NotARecord;
    prefix = line.substr(0, dateStart);
    request.time = line.substr(dateStart + 1, dateEnd - dateStart - 1);
    line.remove_prefix(dateEnd + 2);
    const auto requestLine = takeQuotedRequest(line);
    if (!requestLine)
        return Fault::OpenQuote;
    request.setRequestLine(*requestLine);
    const bool hasStatus = isHttpStatus(takeWord(line));
    request.size = takeWord(line);
    return hasStatus ? Fault::None : Fault::NotARecord;
}

/// Which word before the date names the site, if any. Apache puts it first and lighttpd second, and some servers put it
/// between the client and the ident.
std::optional<Place> placeOfSite(const std::vector<std::string_view>& prefixes)
{
    const auto factsAt = [&](Place place) {
        std::vector<std::string_view> words(prefixes.size());
        std::transform(prefixes.begin(), prefixes.end(), words.begin(),
                       [place](auto prefix) { return wordAt(prefix, place); });
        return ColumnFacts(words);
    };
    const ColumnFacts first = factsAt(BeforeClient);
    // Not a syslog tag such as "nginx:", nor a list of proxies.
    const bool hasFourWords = first.values().size() * 2 > prefixes.size() && !first.mostValues([](auto word) {
        return word.ends_with(':') || word.ends_with(',') || word.size() == 1;
    });
    const ColumnFacts second = factsAt(Client);
    if (hasFourWords && first.mostValues(looksLikeIpAddress) && second.mostValues(looksLikeHostName))
        return Client;
    const auto hasPort = [](std::string_view word) { return std::count(word.begin(), word.end(), ':') == 1; };
    if (hasFourWords && (!first.mostValues(looksLikeIpAddress) || first.mostValues(hasPort))
        && !second.mostValues([](auto word) { return word == "-"; }))
        return BeforeClient;
    return factsAt(Ident).mostValues(looksLikeHostName) ? std::optional(Ident) : std::nullopt;
}

/// A custom format may have the site anywhere after the size.
void doubtSitesElsewhere(const Sample& sample, Fit& fit)
{
    SampleRows rows;
    Tokenizer fields(' ');
    std::size_t request = 0;
    for (const Sample::Line& line : sample.lines()) {
        if (!fields.split(line.text))
            continue;
        const auto found = std::find_if(fields.fields().begin(), fields.fields().end(), isRequestLine);
        request = request == 0 && found != fields.fields().end()
                      ? static_cast<std::size_t>(found - fields.fields().begin())
                      : request;
        rows.add(fields.fields());
    }
    for (std::size_t column = request + 3; request > 0 && column < std::min(rows.width(), request + 40); ++column) {
        const ColumnFacts facts = rows.column(column);
        const auto isSite = [](std::string_view field) {
            return looksLikeHostName(field.substr(field.rfind('=') + 1));
        };
        if (facts.distinct() > 1 && facts.mostValues(isSite))
            return fit.doubt(true, fmt::format("it ignores column {}, which looks like the site", column + 1),
                             {{.label = "Each site's URLs are its own",
                               .format = "table",
                               .separator = ' ',
                               .columns = {.key = std::to_string(request + 1),
                                           .size = std::to_string(request + 3),
                                           .volume = std::to_string(column + 1)}}});
    }
}

} // namespace

std::optional<Reading> probes::webLog(const Evidence& evidence)
{
    std::vector<std::string_view> prefixes;
    for (const Sample::Line& line : evidence.sample.lines()) {
        WebRequest request;
        if (std::string_view prefix; split(line.text, request, prefix) == Fault::None)
            prefixes.push_back(prefix);
    }
    if (prefixes.empty() && !evidence.forced)
        return std::nullopt;
    const std::optional<Place> site = placeOfSite(prefixes);
    const auto splitWithSite = [site](std::string_view line, WebRequest& request) {
        std::string_view prefix;
        const Fault fault = split(line, request, prefix);
        request.host = site ? wordAt(prefix, *site) : "";
        return fault;
    };
    auto reading = readWebLog(
        evidence, splitWithSite,
        fmt::format("key: {}path, query; size: bytes sent; ignored: client, user, status and what follows the size",
                    site ? "site, " : ""));
    if (!reading)
        return reading;
    reading->fit.doubt(
        !prefixes.empty() && wordAt(prefixes.front(), Ident).empty(),
        "no client and user come before the date, so the other fields may differ from the Common log's too");
    if (!site)
        doubtSitesElsewhere(evidence.sample, reading->fit);
    return reading;
}

} // namespace cachescope
