#include "engine/features/stores/reading/redis_commands.h"

#include "engine/core/text.h"
#include "engine/reading/formats/text/op_words.h"

#include <charconv>

namespace cachescope {
namespace {

using Size = CommandDetail::Size;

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

/// The length in bytes of an argument as MONITOR prints it, where "\x00" and "\n" stand for one byte each.
std::uint64_t unescapedLength(std::string_view text)
{
    std::uint64_t length = text.size();
    for (std::size_t at = text.find('\\'); at < text.size(); at = text.find('\\', at + 2))
        length -= text.substr(at + 1, 1) == "x" && at + 3 < text.size() ? 3 : 1;
    return length;
}

/// The seconds from now until the deadline that `number` gives under an option such as "ex" or "pxat".
std::optional<double> secondsLeft(std::string_view option, std::string_view number, double now)
{
    std::int64_t count = 0;
    const auto [end, error] = std::from_chars(number.data(), number.data() + number.size(), count);
    if (error != std::errc() || end != number.data() + number.size())
        return std::nullopt;
    return static_cast<double>(count) / (option.starts_with('p') ? 1000 : 1) - (option.ends_with("at") ? now : 0);
}

/// Sets the TTL. A deadline that has already passed turns the command into a delete.
void setDeadline(CommandDetail& op, double seconds)
{
    op.ttl = Ttl(std::chrono::duration<double>(seconds));
    op.effect = op.ttl ? op.effect : Effect::Delete;
}

/// Completes the plain accesses of one Redis command with their effects, conditions, TTLs and sizes.
class CommandInterpreter
{
public:
    CommandInterpreter(const RedisCommand& command, std::vector<KeyUse>& uses)
        : m_name(command.name)
        , m_arguments(command.arguments)
        , m_time(command.time)
        , m_uses(uses)
    {
    }

    /// Returns false if the server would refuse the command.
    bool apply()
    {
        KeyUse& use = m_uses.front();
        if (m_name == "getex") {
            use.op.effect = m_arguments.size() > 1 ? Effect::Expire : Effect::None;
            return applyOptions(1);
        }
        if (use.ops == Ops::Read)
            return true;
        if (m_name == "set")
            return writeValue(0, 1) && applyOptions(2);
        if (isOneOf(m_name, "setex psetex"))
            return writeValue(0, 2) && applyTtl(m_name, m_arguments[1]);
        if (isOneOf(m_name, "expire pexpire expireat pexpireat"))
            return applyExpire();
        if (isOneOf(m_name, "setnx getset mset msetnx"))
            return writePairs();
        if (m_name == "restore")
            return writeValue(0, 2) && applyRestore();
        if (m_name == "persist")
            use = {use.key, Ops::None, {.effect = Effect::Persist, .size = Size::Unknown}};
        else if (m_name == "getdel")
            use = {use.key, Ops::Read, {.effect = Effect::Delete, .size = Size::Unknown}};
        else
            applyOtherWrite();
        return true;
    }

private:
    bool writeValue(std::size_t use, std::size_t value)
    {
        if (value >= m_arguments.size())
            return false;
        m_uses[use].op = {Effect::Write, m_name.ends_with("nx") ? Condition::IfAbsent : Condition::Always};
        m_uses[use].bytes = unescapedLength(m_uses[use].key) + unescapedLength(m_arguments[value]);
        return true;
    }

    bool writePairs()
    {
        bool isWhole = true;
        for (std::size_t use = 0; use < m_uses.size(); ++use)
            isWhole = isWhole && writeValue(use, 2 * use + 1);
        return isWhole;
    }

    bool applyTtl(std::string_view option, std::string_view number)
    {
        const auto seconds = secondsLeft(option, number, m_time);
        if (!seconds || number.starts_with('-') || parseDecimal(number) == 0U)
            return false;
        setDeadline(m_uses.front().op, *seconds);
        return true;
    }

    /// Applies the options of SET or GETEX, which start at argument `first`. Returns false for a bad TTL.
    bool applyOptions(std::size_t first)
    {
        KeyUse& use = m_uses.front();
        for (std::size_t at = first; at < m_arguments.size(); ++at) {
            const std::string option = lowerCased(m_arguments[at]);
            if (isOneOf(option, "ex px exat pxat")) {
                if (++at == m_arguments.size() || !applyTtl(option, m_arguments[at]))
                    return false;
            } else if (isOneOf(option, "nx xx")) {
                use.op.condition = option == "nx" ? Condition::IfAbsent : Condition::IfPresent;
            } else if (isOneOf(option, "keepttl persist")) {
                use.op.effect = option == "persist" ? Effect::Persist : Effect::Update;
            } else if (option == "get") {
                use.ops = Ops::ReadWrite;
            }
        }
        return true;
    }

    bool hasOption(std::string_view option, std::size_t first) const
    {
        const auto options = m_arguments.subspan(first);
        return std::any_of(options.begin(), options.end(), [&](auto given) { return lowerCased(given) == option; });
    }

    bool applyExpire()
    {
        const auto seconds = m_arguments.size() > 1 ? secondsLeft(m_name, m_arguments[1], m_time) : std::nullopt;
        if (!seconds)
            return false;
        KeyUse& use = m_uses.front();
        use.ops = Ops::None;
        use.op.effect = Effect::Expire;
        if (hasOption("gt", 2))
            use.op.condition = Condition::IfLater;
        else if (hasOption("lt", 2))
            use.op.condition = hasOption("xx", 2) ? Condition::IfTtlAndSooner : Condition::IfSooner;
        else if (hasOption("nx", 2) || hasOption("xx", 2))
            use.op.condition = hasOption("nx", 2) ? Condition::IfNoTtl : Condition::IfTtl;
        setDeadline(use.op, *seconds);
        return true;
    }

    bool applyRestore()
    {
        m_uses.front().op.condition = hasOption("replace", 3) ? Condition::Always : Condition::IfAbsent;
        return m_arguments[1] == "0" || applyTtl(hasOption("absttl", 3) ? "pxat" : "px", m_arguments[1]);
    }

    void applyOtherWrite()
    {
        if (isOneOf(m_name, "sinterstore sunionstore sdiffstore pfmerge"))
            m_uses.resize(1);
        const bool needsKey = isOneOf(
            m_name, "hdel lpushx rpushx lpop rpop blpop brpop lset lrem ltrim linsert srem spop zrem zpopmin "
                    "zpopmax bzpopmin bzpopmax zremrangebyrank zremrangebyscore zremrangebylex xdel xtrim xack");
        const bool replaces = m_name.ends_with("store") || isOneOf(m_name, "rename renamenx copy");
        for (KeyUse& use : m_uses) {
            use.op.effect = replaces ? Effect::Write : Effect::Update;
            use.op.condition = needsKey ? Condition::IfPresent : Condition::Always;
        }
        KeyUse& first = m_uses.front();
        if (m_name.starts_with("rename")) {
            first.op.effect = Effect::Delete;
        } else if (m_uses.size() > 1) {
            first.op = {.effect = Effect::Update, .condition = Condition::IfPresent, .size = Size::Unknown};
        } else if (!needsKey && !replaces) {
            first.op.size = m_name.starts_with("incr") || m_name.starts_with("decr") ? Size::Whole : Size::Part;
            for (const std::string_view argument : m_arguments)
                first.bytes += unescapedLength(argument);
        }
    }

    std::string_view m_name;
    std::span<const std::string_view> m_arguments;
    double m_time;
    std::vector<KeyUse>& m_uses;
};

} // namespace

void RedisCommand::listAccesses(std::vector<KeyUse>& uses) const
{
    static const OpTable table(commands);
    uses.clear();
    const auto ops = table.find(name);
    if (!ops || arguments.empty())
        return;
    const KeyPositions keys = keyPositions(name, arguments.size());
    for (std::size_t at = 0; at < std::min(keys.last, arguments.size()); at += keys.step)
        uses.push_back({arguments[at], *ops});
}

bool RedisCommand::deletes() const
{
    return isOneOf(name, "del unlink flushdb flushall");
}

void RedisCommand::listStoreUses(std::vector<KeyUse>& uses) const
{
    listAccesses(uses);
    if (!uses.empty()) {
        if (!CommandInterpreter(*this, uses).apply())
            uses.clear();
    } else if (deletes() && name.starts_with("flush")) {
        uses.push_back({.key = {}, .op = {.effect = Effect::Flush, .size = Size::Unknown}});
    } else if (deletes()) {
        for (const std::string_view key : arguments)
            uses.push_back({.key = key, .op = {.effect = Effect::Delete, .size = Size::Unknown}});
    }
}

} // namespace cachescope
