#include "engine/features/stores/reading/redis_store_uses.h"

#include "engine/core/text.h"

namespace cachescope {
namespace {

using Size = CommandDetail::Size;

/// They neither read nor change a key that a cache's hits depend on. A script's commands come on lines of their own.
constexpr std::string_view harmlessCommands =
    "ping select multi exec discard watch unwatch eval evalsha eval_ro evalsha_ro fcall fcall_ro script function info "
    "memory object client auth hello quit reset echo command config cluster readonly readwrite asking dbsize scan keys "
    "randomkey time publish spublish subscribe psubscribe ssubscribe unsubscribe punsubscribe sunsubscribe pubsub wait "
    "slowlog latency lastsave role replconf acl xgroup xinfo xpending xclaim xautoclaim";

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
        : m_command(command)
        , m_name(command.name)
        , m_arguments(command.arguments)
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
        if (use.ops == Ops::Read) {
            const bool onlyAsks = m_name != "get" && isOneOf(m_name, "exists ttl pttl type touch");
            for (KeyUse& read : m_uses)
                read.op.onlyAsks = onlyAsks;
            return true;
        }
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
            use = {use.key, Ops::None, {.effect = Effect::Persist, .size = Size::Unknown}, 0, use.database};
        else if (m_name == "getdel")
            use = {use.key, Ops::Read, {.effect = Effect::Delete, .size = Size::Unknown}, 0, use.database};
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
        const auto seconds = secondsLeft(option, number, m_command.time);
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

    bool applyExpire()
    {
        const auto seconds =
            m_arguments.size() > 1 ? secondsLeft(m_name, m_arguments[1], m_command.time) : std::nullopt;
        if (!seconds)
            return false;
        KeyUse& use = m_uses.front();
        use.ops = Ops::None;
        use.op.effect = Effect::Expire;
        if (m_command.has("gt", 2))
            use.op.condition = Condition::IfLater;
        else if (m_command.has("lt", 2))
            use.op.condition = m_command.has("xx", 2) ? Condition::IfTtlAndSooner : Condition::IfSooner;
        else if (m_command.has("nx", 2) || m_command.has("xx", 2))
            use.op.condition = m_command.has("nx", 2) ? Condition::IfNoTtl : Condition::IfTtl;
        setDeadline(use.op, *seconds);
        return true;
    }

    bool applyRestore()
    {
        m_uses.front().op.condition = m_command.has("replace", 3) ? Condition::Always : Condition::IfAbsent;
        return m_arguments[1] == "0" || applyTtl(m_command.has("absttl", 3) ? "pxat" : "px", m_arguments[1]);
    }

    void applyOtherWrite()
    {
        const bool needsKey = isOneOf(
            m_name, "blpop brpop lset bzpopmin bzpopmax zremrangebyrank zremrangebyscore zremrangebylex xdel xack");
        for (KeyUse& use : m_uses) {
            use.op.effect = Effect::Update;
            use.op.condition = needsKey ? Condition::IfPresent : Condition::Always;
            if (m_name.starts_with('b') && needsKey) {
                use.op.size = Size::Removes;
                use.op.count = 1;
            }
        }
        KeyUse& first = m_uses.front();
        if (needsKey)
            return;
        first.op.size = m_name.starts_with("incr") || m_name.starts_with("decr") ? Size::Whole : Size::Part;
        for (const std::string_view argument : m_arguments)
            first.bytes += unescapedLength(argument);
        // The server refuses a larger offset.
        constexpr std::int64_t largestValue = 512 << 20;
        if (const std::int64_t offset = m_command.numberAt(1).value_or(0) / (m_name == "setbit" ? 8 : 1);
            isOneOf(m_name, "setrange setbit"))
            first.bytes += static_cast<std::uint64_t>(std::clamp<std::int64_t>(offset, 0, largestValue));
    }

    const RedisCommand& m_command;
    std::string_view m_name;
    std::span<const std::string_view> m_arguments;
    std::vector<KeyUse>& m_uses;
};

bool listUses(const RedisCommand& command, StoreUses& listed)
{
    std::vector<KeyUse>& uses = listed.uses;
    if (command.name != "get" && command.name != "set" && listSeveralKeys(command, uses))
        return true;
    command.listAccesses(uses);
    if (!uses.empty()) {
        if (!(uses.front().ops == Ops::Write && describeMembers(command, listed))
            && !CommandInterpreter(command, uses).apply())
            uses.clear();
    } else if (command.deletes() && command.name.starts_with("flush")) {
        uses.push_back({.key = {},
                        .op = {.effect = Effect::Flush, .size = Size::Unknown},
                        .database = command.name == "flushall" ? KeyUse::allDatabases : command.database});
    } else if (command.deletes()) {
        for (const std::string_view key : command.arguments)
            uses.push_back(
                {.key = key, .op = {.effect = Effect::Delete, .size = Size::Unknown}, .database = command.database});
    } else {
        return isOneOf(command.name, harmlessCommands);
    }
    return true;
}

} // namespace

bool listStoreUses(const RedisCommand& command, StoreUses& listed)
{
    listed.uses.clear();
    const bool isUnderstood = listUses(command, listed);
    for (KeyUse& use : listed.uses)
        use.op.keyBytes = static_cast<std::uint32_t>(unescapedLength(use.key));
    return isUnderstood;
}

} // namespace cachescope
