#include "engine/features/stores/reading/redis_commands.h"

#include "engine/core/text.h"
#include "engine/reading/formats/text/op_words.h"

#include <charconv>

namespace cachescope {
namespace {

constexpr OpWords commands{
    .reads = "get mget hget hgetall exists getrange substr strlen getex getbit bitcount bitpos bitfield_ro hmget hkeys "
             "hvals hlen hexists hstrlen hscan hrandfield lrange lindex llen lpos smembers sismember smismember scard "
             "srandmember sscan sinter sunion sdiff zrange zrangebyscore zrangebylex zrevrange zrevrangebyscore "
             "zrevrangebylex zscore zmscore zcard zcount zlexcount zrank zrevrank zscan zrandmember ttl pttl type dump "
             "touch pfcount xrange xrevrange xlen geopos geodist geohash geosearch georadius sort sort_ro json.get",
    .writes = "set setex psetex setnx mset msetnx setrange setbit append incr incrby incrbyfloat decr decrby hset "
              "hsetnx hmset hdel hincrby hincrbyfloat lpush rpush lpushx rpushx lpop rpop blpop brpop lset lrem ltrim "
              "linsert lmove blmove rpoplpush brpoplpush sadd srem spop smove sinterstore sunionstore sdiffstore zadd "
              "zrem zincrby zpopmin zpopmax bzpopmin bzpopmax zremrangebyrank zremrangebyscore zremrangebylex expire "
              "pexpire expireat pexpireat persist restore rename renamenx copy pfadd pfmerge xadd xdel xtrim xack "
              "geoadd bitfield json.set",
    .readWrites = "getset getdel",
};

/// Which of a command's arguments are keys: every `step`-th among the first `last`, starting with the first.
struct KeyPositions
{
    std::size_t last = 1;
    std::size_t step = 1;
};

KeyPositions keyPositions(std::string_view command, std::size_t arguments)
{
    if (isOneOf(command, "mget exists touch sinter sunion sdiff pfcount pfmerge sinterstore sunionstore sdiffstore"))
        return {arguments, 1};
    if (isOneOf(command, "mset msetnx"))
        return {arguments, 2};
    if (isOneOf(command, "blpop brpop bzpopmin bzpopmax"))
        return {arguments - 1, 1};
    return {isOneOf(command, "rename renamenx copy lmove blmove rpoplpush brpoplpush smove") ? 2U : 1U, 1};
}

} // namespace

void RedisCommand::listAccesses(std::vector<KeyUse>& uses) const
{
    static const OpTable table(commands);
    uses.clear();
    // These two are most of any log, and spare the search.
    if ((name == "get" || name == "set") && !arguments.empty()) {
        uses.push_back({.key = arguments.front(), .ops = name == "get" ? Ops::Read : Ops::Write, .database = database});
        return;
    }
    const auto ops = table.find(name);
    if (!ops || arguments.empty())
        return;
    const KeyPositions keys = keyPositions(name, arguments.size());
    for (std::size_t at = 0; at < std::min(keys.last, arguments.size()); at += keys.step)
        uses.push_back({.key = arguments[at], .ops = *ops, .database = database});
}

bool RedisCommand::deletes() const
{
    return isOneOf(name, "del unlink flushdb flushall");
}

std::size_t RedisCommand::find(std::string_view option, std::size_t first) const
{
    while (first < arguments.size()
           && (arguments[first].size() != option.size() || lowerCased(arguments[first]) != option))
        ++first;
    return std::min(first, arguments.size());
}

std::optional<std::int64_t> RedisCommand::numberAt(std::size_t at) const
{
    const std::string_view text = at < arguments.size() ? arguments[at] : "";
    std::int64_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

std::uint64_t unescapedLength(std::string_view text)
{
    std::uint64_t length = text.size();
    for (std::size_t at = text.find('\\'); at < text.size(); at = text.find('\\', at + 2))
        length -= text.substr(at + 1, 1) == "x" && at + 3 < text.size() ? 3 : 1;
    return length;
}

std::string unescaped(std::string_view text)
{
    constexpr std::string_view letters = "nrtab";
    std::string bytes;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] != '\\' || ++at == text.size()) {
            bytes += text[std::min(at, text.size() - 1)];
        } else if (const auto code = text[at] == 'x' ? parseHex(text.substr(at + 1, 2)) : std::nullopt) {
            bytes += static_cast<char>(*code);
            at += 2;
        } else {
            const std::size_t letter = letters.find(text[at]);
            bytes += letter == std::string_view::npos ? text[at] : "\n\r\t\a\b"[letter];
        }
    }
    return bytes;
}

} // namespace cachescope
