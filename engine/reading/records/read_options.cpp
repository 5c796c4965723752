#include "engine/reading/records/read_options.h"

#include "engine/core/errors.h"
#include "engine/core/text.h"

#include <array>

namespace cachescope {
namespace {

constexpr std::array<std::pair<char, std::string_view>, 5> separators{
    {{',', "comma"}, {';', "semicolon"}, {'\t', "tab"}, {'|', "bar"}, {' ', "space"}}};

} // namespace

Ops parseOps(std::string_view list)
{
    Ops ops = Ops::None;
    for (const std::string& word : splitAt(lowerCased(list), ',')) {
        if (isOneOf(word, "read load"))
            ops = ops | Ops::Read;
        else if (isOneOf(word, "write store"))
            ops = ops | Ops::Write;
        else if (isOneOf(word, "fetch ifetch instr instruction"))
            ops = ops | Ops::Fetch;
        else
            throw UsageError("unknown operation '" + printable(word) + "'; choose from read, write, fetch");
    }
    return ops;
}

std::string describe(Ops ops)
{
    std::vector<std::string> words;
    for (const auto& [op, word] : {std::pair{Ops::Read, "read"}, {Ops::Write, "write"}, {Ops::Fetch, "fetch"}}) {
        if (overlap(ops, op))
            words.emplace_back(word);
    }
    return joined(words, ",");
}

char parseSeparator(std::string_view name)
{
    for (const auto& [separator, word] : separators) {
        if (name == word || name == std::string_view(&separator, 1))
            return separator;
    }
    throw UsageError("unknown separator '" + printable(name) + "'; choose from comma, semicolon, tab, bar, space");
}

std::string separatorName(char separator)
{
    for (const auto& [candidate, word] : separators) {
        if (candidate == separator)
            return std::string(word);
    }
    return {separator};
}

} // namespace cachescope
