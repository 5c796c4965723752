#include "engine/reading/formats/columns/column_names.h"

#include "engine/core/text.h"
#include "engine/reading/formats/text/timestamps.h"

#include <algorithm>
#include <array>
#include <unordered_map>

namespace cachescope {
namespace {

using enum Meaning;

constexpr int rankOfLastPart = 10;

constexpr auto knownNames = std::to_array<std::pair<ColumnName, std::string_view>>({
    {{Key, 0}, "key keys cachekey anonymizedkey objectid objid object obj"},
    {{PromptBlocks, 0}, "hashids blockhashes"},
    {{Url, 1},
     "url requesturi requesturl clientrequesturi urloriginal urlfull xenvoyoriginpath hashedpathquery "
     "hashedhostpathquery"},
    {{Url, 2}, "uri csuristem csuri requestpath clientrequestpath urlpath uripath httppath httpurl httpuri"},
    {{Path, 2}, "path"},
    {{Request, 3}, "request requestline httprequest"},
    {{VirtualAddress, 4}, "address addresses addr vaddr memoryaddress virtualaddress"},
    {{PhysicalAddress, 4}, "paddr physaddr physicaladdress"},
    {{Sector, 4}, "lba lbn sector startsector"},
    {{Offset, 4}, "offset iooffset byteoffset fileoffset"},
    {{Page, 5}, "page pages pageid pagenumber pageno vpn virtualpage"},
    {{Block, 5}, "block blocks blockid blockids blocknumber blockno chunkid item itemid reference"},
    // A late choice for the key, since a column of this name often just numbers the rows.
    {{Id, 6}, "id ids"},
    {{File, 7}, "file filename fileid filepath fname inode ino"},

    {{Query, 0}, "query querystring args csuriquery urlquery uriquery clientrequestquery"},
    {{Size, 0}, "size objectsize objsize valuesize bytes sizebytes length len iosize bytessent scbytes"},
    {{Size, 1},
     "responsesize bodybytessent edgeresponsebytes downstreamcontentsize responsebytes responselength "
     "httpresponsebodybytes contentlength sentbytes bytesout nbytes"},
    {{RequestSize, 2}, "requestsize reqsize"},
    {{SectorCount, 1}, "sectors nsectors nrsector nrsectors numsectors sectorcount"},
    {{KeySize, 0}, "keysize"},
    {{Time, 0}, "time timestamp ts optime clocktime date datetime timems timeus timestampms timestampus"},
    {{Time, 1},
     "relativeunix timelocal timeiso8601 edgestarttimestamp starttime startutc arrivaltime timens timestampns"},
    {{Op, 0}, "op operation opcode type iotype optype accesstype rw command cmd opname"},
    {{Method, 0}, "method csmethod requestmethod httpmethod clientrequestmethod httprequestmethod verb"},
    {{Repeats, 0}, "opcount"},

    {{Volume, 0},
     "volume volumeid vol disk disknumber diskid asu lun shard shardid rsshardid bucket namespace database db"},
    {{Device, 0}, "device deviceid dev major minor"},
    {{VirtualHost, 0}, "vhost virtualhost httphost requesthost clientrequesthost cshost authority urldomain"},
    {{VirtualHost, 1}, "domain servername site ssitename"},
    {{Host, 2}, "host"},
    {{Machine, 0}, "hostname server node"},
    {{Process, 0}, "pid processid asid tgid"},
    {{Process, 1}, "process proc"},
    {{Variant, 0}, "tenant tenantid version versionid variant table tableid tablespace partition keyspace pool"},

    {{Client, 0}, "client clientid clientip clientaddr clienthost ip cip remoteaddr remoteip remotehost"},
    {{Login, 0}, "ident logname rfc931"},
    {{Circumstance, 0},
     "tid thread threadid cpu core coreid pc comm user userid username session sessionid response "
     "result referer referrer ttl value seq sequence cycle tick"},
});

/// A name with one of these endings is a measurement or the like, and says nothing of what was accessed.
constexpr auto circumstanceEndings =
    std::to_array<std::string_view>({"time", "latency", "duration", "count", "size", "bytes", "length", "status", "hit",
                                     "hits", "agent", "port", "cost"});

/// In a nested name such as "upstream.host", a parent that contains one of these words means that the last part does
/// not describe the request.
constexpr auto foreignParents = std::to_array<std::string_view>(
    {"header", "refer", "upstream", "service", "backend", "origin", "agent", "geo", "tls", "source", "client", "remote",
     "kubernetes", "container", "host", "user", "file", "caller", "resource"});

std::optional<ColumnName> lookUp(std::string_view name)
{
    static const auto index = [] {
        std::unordered_map<std::string, ColumnName> names;
        for (const auto& [meaning, words] : knownNames) {
            for (const std::string& word : splitAt(words, ' '))
                names.emplace(word, meaning);
        }
        return names;
    }();
    const auto found = index.find(lowerCased(name) == "cs(host)" ? "cshost" : simplifiedName(name));
    return found == index.end() ? std::nullopt : std::optional(found->second);
}

std::optional<ColumnName> lookUpLastPart(std::string_view name)
{
    const std::size_t dot = name.rfind('.');
    std::optional<ColumnName> last = dot == std::string_view::npos ? std::nullopt : lookUp(name.substr(dot + 1));
    if (!last)
        return std::nullopt;
    const std::string parents = lowerCased(name.substr(0, dot));
    const bool isForeign =
        std::any_of(foreignParents.begin(), foreignParents.end(), [&](auto word) { return contains(parents, word); });
    const bool isOfRequest = parents.starts_with("req") || parents.ends_with("request");
    if (isOfRequest && last->meaning == Host && !contains(parents, "refer"))
        return ColumnName{VirtualHost, rankOfLastPart};
    if (isForeign || (isOfRequest && last->meaning == Size && last->rank == 0) || last->meaning == Id)
        return ColumnName{Circumstance};
    // A nested URL is still a likelier key than a plain "id".
    last->rank += last->canBeKey() && last->meaning <= Request ? 1 : rankOfLastPart;
    return last;
}

} // namespace

std::string simplifiedName(std::string_view name)
{
    std::string simple;
    for (const char c : lowerCased(name.substr(0, name.find_first_of("([", 1)))) {
        if (!contains(" \t_-./#@$:", std::string_view(&c, 1)))
            simple += c;
    }
    // No-break spaces, in UTF-8 or a code page.
    while (simple.ends_with('\xa0'))
        simple.resize(simple.size() - (simple.ends_with("\u00a0") ? 2 : 1));
    return simple;
}

ColumnName understandName(std::string_view name)
{
    if (const auto whole = lookUp(name))
        return *whole;
    if (const auto last = lookUpLastPart(name))
        return *last;
    if (const auto stem = timeUnitInName(name) ? lookUp(name.substr(0, name.find_last_of("_ "))) : std::nullopt;
        stem && stem->meaning == Time)
        return *stem;
    const std::string simple = simplifiedName(name);
    const auto endsSo = [&](std::string_view ending) { return simple.ends_with(ending); };
    return {std::any_of(circumstanceEndings.begin(), circumstanceEndings.end(), endsSo) ? Circumstance : Unknown};
}

std::optional<std::size_t> keyColumnByName(const std::vector<std::string_view>& names)
{
    std::optional<std::size_t> best;
    int bestRank = 0;
    for (std::size_t column = 0; column < names.size(); ++column) {
        if (const ColumnName name = understandName(names[column]); name.canBeKey() && (!best || name.rank < bestRank)) {
            best = column;
            bestRank = name.rank;
        }
    }
    return best;
}

bool isNameOfTtl(std::string_view name)
{
    return isOneOf(simplifiedName(name), "ttl ttls ttlsec ttlseconds ttlms timetolive maxage expiresin");
}

std::optional<double> timeUnitInName(std::string_view name)
{
    const std::string lower = lowerCased(name);
    for (const auto& [suffix, unit] : {std::pair{"s", 1.0}, {"sec", 1.0}, {"ms", 1e-3}, {"us", 1e-6}, {"ns", 1e-9}}) {
        const std::string tail = suffix;
        if (lower.ends_with('(' + tail + ')') || lower.ends_with('_' + tail) || lower.ends_with(' ' + tail))
            return unit;
    }
    return lower == "ttlms" ? std::optional(1e-3) : std::nullopt;
}

bool isValue(std::string_view field)
{
    if (std::none_of(field.begin(), field.end(), isDigit))
        return false;
    return parseNumber(field) || parseTimeNumber(field) || parseDateTime(field, DateOrder::DayFirst)
           || parseDateTime(field, DateOrder::MonthFirst);
}

} // namespace cachescope
