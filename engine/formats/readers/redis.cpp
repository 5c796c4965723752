// Redis MONITOR: 1700000000.123456 [0 10.0.0.5:51000] "GET" "user:7"

#include "engine/formats/lines.h"
#include "engine/formats/op_words.h"
#include "engine/formats/probes.h"

#include <algorithm>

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

/// Which of a command's arguments are keys: from 1 to `last`, in steps of `step`.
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

        const std::string command = lowerCased(m_words.front());
        const std::size_t arguments = m_words.size() - 1;
        const auto ops = m_commands.find(command);
        // Also EVAL: the commands that its script runs follow on lines of their own.
        if (!ops || arguments == 0) {
            batch.addNonAccess();
            return Fault::None;
        }
        const KeyPositions keys = keyPositions(command, arguments);
        for (std::size_t i = 1; i <= std::min(keys.last, arguments); i += keys.step) {
            m_key.assign("db").append(database.substr(1)).append(" ").append(m_words[i]);
            batch.addText(m_key, {.time = batch.timeOrNone(time), .ops = *ops});
        }
        return Fault::None;
    }

private:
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

    OpTable m_commands{commands};
    std::vector<std::string_view> m_words;
    std::string m_key;
};

} // namespace

std::optional<Reading> probes::redis(const Evidence& evidence)
{
    Reading reading = keyReading(lineParser(MonitorParser()), false, ClockKind::Calendar);
    reading.fieldUse = "key: database, the command's keys; operation: command; ignored: client, values";
    return evidence.weighed(reading, Fit::Basis::Signature);
}

} // namespace cachescope
