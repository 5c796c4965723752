#include "engine/session/messages/choice_flags.h"

#include "engine/core/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace cachescope {
namespace {

constexpr std::size_t mostChoicesListed = 30;

std::string quotedForShell(std::string_view value)
{
    const auto isPlain = [](char c) {
        return isDigit(c) || isLetter(c) || contains("_-.,/:@+", std::string_view(&c, 1));
    };
    if (std::all_of(value.begin(), value.end(), isPlain))
        return std::string(value);
    std::string quoted = "'";
    for (const char c : printable(value))
        quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    return quoted + "'";
}

} // namespace

std::string flagsFor(const Choice& choice)
{
    std::vector<std::string> flags;
    const auto add = [&](std::string_view flag, const std::string& value) {
        if (!value.empty())
            flags.push_back(fmt::format("{} {}", flag, quotedForShell(value)));
    };
    add("--member", choice.member);
    // Chosen columns imply a table.
    add("--format", choice.columns.any() ? "" : choice.format);
    add("--separator", choice.separator ? separatorName(*choice.separator) : "");
    if (choice.hasHeader)
        flags.emplace_back(*choice.hasHeader ? "--header" : "--no-header");
    add("--key-column", choice.columns.key);
    add("--volume-column", choice.columns.volume);
    add("--size-column", choice.columns.size);
    add("--time-column", choice.columns.time);
    add("--op-column", choice.columns.op);
    add("--ttl-column", choice.columns.ttl);
    add("--address-unit", choice.addressUnit ? std::to_string(choice.addressUnit->count()) : "");
    add("--size-unit", choice.sizeUnit ? std::to_string(choice.sizeUnit->count()) : "");
    add("--ops", choice.ops ? describe(*choice.ops) : "");
    return joined(flags, " ");
}

std::string choicesAsFlags(const std::vector<Choice>& choices)
{
    if (choices.empty())
        return {};
    const std::span<const Choice> listed(choices.data(), std::min(choices.size(), mostChoicesListed));
    std::size_t width = 0;
    for (const Choice& choice : listed)
        width = std::max(width, flagsFor(choice).size());
    std::string text = choices.size() == 1 ? "\nTo settle it, add:" : "\nTo settle it, add one of:";
    for (const Choice& choice : listed)
        text += fmt::format("\n  {:<{}}  # {}", flagsFor(choice), width, choice.label);
    if (listed.size() < choices.size())
        text += fmt::format("\n  and {} more", choices.size() - listed.size());
    return text;
}

} // namespace cachescope
