// The commands of Redis that store a result, move data between keys, or count their keys.

#include "engine/core/text.h"
#include "engine/features/stores/reading/redis_store_uses.h"

namespace cachescope {
namespace {

class KeyLister
{
public:
    KeyLister(const RedisCommand& command, std::vector<KeyUse>& uses)
        : m_command(command)
        , m_name(command.name)
        , m_count(command.arguments.size())
        , m_uses(uses)
    {
    }

    bool list() { return listStoredResult() || listReads() || listTransfer(); }

private:
    using Size = CommandDetail::Size;

    bool listStoredResult()
    {
        if (isOneOf(m_name, "sinterstore sunionstore sdiffstore pfmerge"))
            storeResult(0, 1, m_count);
        else if (isOneOf(m_name, "zunionstore zinterstore zdiffstore"))
            storeResult(0, 2, endOfCountedKeys(1));
        else if (isOneOf(m_name, "zrangestore geosearchstore"))
            storeResult(0, 1, 2);
        else if (m_name == "bitop")
            storeResult(1, 2, m_count);
        else if (isOneOf(m_name, "sort georadius georadiusbymember") && storeOption() < m_count)
            storeResult(storeOption() + 1, 0, 1);
        else
            return false;
        return true;
    }

    bool listReads()
    {
        const CommandDetail plain{.size = Size::Unknown};
        if (isOneOf(m_name, "zunion zinter zdiff zintercard sintercard")) {
            add(1, endOfCountedKeys(0), Ops::Read, plain);
        } else if (isOneOf(m_name, "xread xreadgroup")) {
            // After the word come the keys, and then as many positions.
            const std::size_t first = m_command.find("streams", m_name == "xread" ? 0 : 3) + 1;
            add(first, first + (m_count - std::min(first, m_count)) / 2, Ops::Read,
                {.size = Size::Unknown, .onlyAsks = true});
        } else if (isOneOf(m_name, "lcs json.mget")) {
            add(0, m_name == "lcs" ? 2 : std::max<std::size_t>(m_count, 1) - 1, Ops::Read, plain);
        } else if (isOneOf(m_name, "georadiusbymember georadius_ro georadiusbymember_ro")) {
            add(0, 1, Ops::Read, plain);
        } else if (isOneOf(m_name, "expiretime pexpiretime")) {
            add(0, 1, Ops::Read, {.size = Size::Unknown, .onlyAsks = true});
        } else {
            return false;
        }
        return true;
    }

    bool listTransfer()
    {
        const CommandDetail look{.effect = Effect::Look, .size = Size::Source};
        const CommandDetail pop{
            .effect = Effect::Update, .condition = Condition::IfPresent, .size = Size::Removes, .count = 1};
        if (isOneOf(m_name, "rename renamenx move")) {
            add(0, 1, Ops::None, look);
            addCopy(m_name == "rename", m_name == "move" ? 0 : 1, m_name == "move" ? 1 : m_count);
            // Renaming a key to itself leaves it there.
            if (m_uses.size() == 2 && (m_name == "move" || m_uses[0].key != m_uses[1].key))
                add(0, 1, Ops::None, {.effect = Effect::Delete, .size = Size::Unknown, .followsPrevious = true});
        } else if (m_name == "copy") {
            add(0, 1, Ops::Read, {.size = Size::Source});
            addCopy(m_command.has("replace", 2), 1, m_command.find("db", 2) + 1);
        } else if (isOneOf(m_name, "lmove blmove rpoplpush brpoplpush smove")) {
            add(0, 1, Ops::Write, pop);
            add(1, 2, Ops::Write, {.effect = Effect::Update, .size = Size::Unknown});
        } else if (isOneOf(m_name, "lmpop zmpop blmpop bzmpop")) {
            const std::size_t number = m_name.starts_with('b') ? 1 : 0;
            add(number + 1, endOfCountedKeys(number), Ops::Write, pop);
        } else {
            return false;
        }
        return true;
    }

    /// The argument at `databaseAt`, if there is one, names another database.
    void addCopy(bool replaces, std::size_t keyAt, std::size_t databaseAt)
    {
        if (keyAt >= m_count)
            return;
        add(keyAt, keyAt + 1, Ops::Write,
            {.effect = Effect::Write,
             .condition = replaces ? Condition::Always : Condition::IfAbsent,
             .size = Size::Carried,
             .followsPrevious = true});
        if (const std::int64_t database = m_command.numberAt(databaseAt).value_or(-1); database >= 0)
            m_uses.back().database = static_cast<std::uint64_t>(database);
    }

    void storeResult(std::size_t result, std::size_t firstSource, std::size_t endOfSources)
    {
        add(firstSource, endOfSources, Ops::Read, {.size = Size::Source});
        add(result, result + 1, Ops::Write,
            {.effect = m_name == "pfmerge" ? Effect::Update : Effect::Write, .size = Size::Carried});
    }

    std::size_t storeOption() const { return std::min(m_command.find("store", 1), m_command.find("storedist", 1)); }

    /// For keys that follow their number.
    std::size_t endOfCountedKeys(std::size_t numberAt) const
    {
        return numberAt + 1
               + static_cast<std::size_t>(
                   std::clamp<std::int64_t>(m_command.numberAt(numberAt).value_or(0), 0, INT32_MAX));
    }

    void add(std::size_t first, std::size_t end, Ops ops, const CommandDetail& op)
    {
        for (std::size_t at = first; at < std::min(end, m_count); ++at)
            m_uses.push_back({m_command.arguments[at], ops, op, 0, m_command.database});
    }

    const RedisCommand& m_command;
    std::string_view m_name;
    std::size_t m_count;
    std::vector<KeyUse>& m_uses;
};

} // namespace

bool listSeveralKeys(const RedisCommand& command, std::vector<KeyUse>& uses)
{
    return KeyLister(command, uses).list();
}

} // namespace cachescope
