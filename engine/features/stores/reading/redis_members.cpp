// The commands of Redis that add members to a hash, set, sorted set, list or stream, or remove some.

#include "engine/core/hashing.h"
#include "engine/core/text.h"
#include "engine/features/stores/reading/redis_store_uses.h"

#include <bit>

namespace cachescope {
namespace {

/// Where a command's members stand among its arguments: every `step`-th from `first` on, or only that one for step 0.
struct MemberRule
{
    std::string_view commands;
    CommandDetail::Shape shape;
    bool adds;
    std::size_t first;
    std::size_t step;
};

constexpr std::size_t noMembers = SIZE_MAX;

const MemberRule* memberRuleFor(std::string_view name)
{
    using enum CommandDetail::Shape;
    static constexpr auto rules = std::to_array<MemberRule>({
        {"hset hmset hsetnx hincrby hincrbyfloat", Hash, true, 1, 2},
        {"hdel", Hash, false, 1, 1},
        {"sadd", Set, true, 1, 1},
        {"srem", Set, false, 1, 1},
        {"zadd zincrby", SortedSet, true, 2, 2},
        {"geoadd", SortedSet, true, 3, 3},
        {"zrem", SortedSet, false, 1, 1},
        {"lpush rpush lpushx rpushx", List, true, 1, 1},
        {"linsert", List, true, 3, 0},
        {"lrem", List, false, 2, 0},
        {"lpop rpop spop zpopmin zpopmax", List, false, noMembers, 0},
        {"ltrim xadd xtrim", List, true, noMembers, 0},
    });
    const auto* const found =
        std::ranges::find_if(rules, [&](const MemberRule& rule) { return isOneOf(name, rule.commands); });
    return found == rules.end() ? nullptr : found;
}

std::uint32_t asCount(std::int64_t number)
{
    return static_cast<std::uint32_t>(std::clamp<std::int64_t>(number, 0, UINT32_MAX));
}

std::uint32_t lengthOfArgument(const RedisCommand& command, std::size_t at)
{
    return at < command.arguments.size() ? static_cast<std::uint32_t>(unescapedLength(command.arguments[at])) : 0;
}

/// How many members a list or a stream keeps, or 0 if the command does not say.
std::uint32_t membersKeptBy(const RedisCommand& command)
{
    if (command.name == "ltrim") {
        const std::int64_t first = std::clamp<std::int64_t>(command.numberAt(1).value_or(0), INT32_MIN, INT32_MAX);
        const std::int64_t last = std::clamp<std::int64_t>(command.numberAt(2).value_or(-1), INT32_MIN, INT32_MAX);
        return (first < 0) == (last < 0) ? asCount(last - first + 1) : 0;
    }
    // A "~" or "=" may stand before the number.
    const std::size_t word = command.find("maxlen", 1);
    return word > 2 ? 0 : asCount(command.numberAt(word + 1).value_or(command.numberAt(word + 2).value_or(0)));
}

/// A stream's entries all differ, whatever they hold.
CollectionMember streamEntryOf(const RedisCommand& command)
{
    CollectionMember entry{std::bit_cast<std::uint64_t>(command.time)};
    for (std::size_t at = 1; at < command.arguments.size(); ++at) {
        entry.identity = mixBits(entry.identity ^ std::hash<std::string_view>()(command.arguments[at]));
        entry.nameBytes += lengthOfArgument(command, at);
    }
    return entry;
}

} // namespace

bool describeMembers(const RedisCommand& command, StoreUses& listed)
{
    const MemberRule* rule = command.name == "set" ? nullptr : memberRuleFor(command.name);
    if (!rule)
        return false;
    std::size_t first = rule->first;
    while (isOneOf(command.name, "zadd geoadd") && first < command.arguments.size()
           && isOneOf(lowerCased(command.arguments[first - rule->first + 1]), "nx xx gt lt ch incr"))
        ++first;
    listed.members.clear();
    const bool hasValues = rule->shape == CommandDetail::Shape::Hash && rule->adds;
    for (std::size_t at = first; at < command.arguments.size(); at = rule->step == 0 ? noMembers : at + rule->step)
        listed.members.push_back({std::hash<std::string_view>()(command.arguments[at]), lengthOfArgument(command, at),
                                  hasValues ? lengthOfArgument(command, at + 1) : 0});
    if (command.name == "xadd")
        listed.members.push_back(streamEntryOf(command));

    CommandDetail& op = listed.uses.front().op;
    const bool needsKey = !rule->adds || isOneOf(command.name, "lpushx rpushx linsert ltrim xtrim");
    op = {.effect = Effect::Update,
          .condition = needsKey ? Condition::IfPresent : Condition::Always,
          .size = rule->adds ? CommandDetail::Size::Adds : CommandDetail::Size::Removes,
          .shape = rule->shape,
          .members = listed.members};
    if (rule->first == noMembers)
        op.count = rule->adds ? membersKeptBy(command) : asCount(command.numberAt(1).value_or(1));
    return true;
}

} // namespace cachescope
