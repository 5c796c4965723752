#include "engine/reading/records/column_use.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace cachescope {

std::string_view roleName(Role role)
{
    switch (role) {
    case Role::Key:
    case Role::Query:
        return "key";
    case Role::Size:
    case Role::KeySize:
        return "size";
    case Role::Time:
        return "time";
    case Role::Op:
        return "operation";
    case Role::Volume:
        return "volume";
    case Role::Repeats:
        return "repeats";
    case Role::Ttl:
        return "TTL";
    case Role::Ignored:
    case Role::Number:
    case Role::CodeAddress:
        break;
    }
    return "ignored";
}

std::vector<std::size_t> ColumnUse::columnsWith(Role role) const
{
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < roles.size(); ++column) {
        if (roles[column] == role)
            columns.push_back(column);
    }
    return columns;
}

std::optional<std::size_t> ColumnUse::firstWith(Role role) const
{
    const std::vector<std::size_t> columns = columnsWith(role);
    return columns.empty() ? std::nullopt : std::optional(columns.front());
}

std::string ColumnUse::nameOf(std::size_t column) const
{
    return column < names.size() && !names[column].empty() ? printable(names[column]) : std::to_string(column + 1);
}

std::string ColumnUse::choiceOf(const std::vector<std::size_t>& columns) const
{
    std::vector<std::string> words;
    for (const std::size_t column : columns) {
        const std::string name = nameOf(column);
        const bool isPlain = std::count(names.begin(), names.end(), name) == 1 && !contains(name, ",")
                             && !parseDecimal(name) && name != "none";
        words.push_back(isPlain ? name : std::to_string(column + 1));
    }
    return words.empty() ? "none" : joined(words, ",");
}

std::string ColumnUse::summary(bool readsTtls) const
{
    std::vector<std::string> parts;
    for (const Role role :
         {Role::Key, Role::Volume, Role::Size, Role::Time, Role::Op, Role::Repeats, Role::Ttl, Role::Ignored}) {
        std::vector<std::string> listed;
        for (std::size_t column = 0; column < roles.size(); ++column) {
            if (roleName(roles[column] == Role::Ttl && !readsTtls ? Role::Ignored : roles[column]) == roleName(role))
                listed.push_back(nameOf(column));
        }
        if (listed.empty())
            continue;
        const Bytes unit =
            role == Role::Key ? addressUnit.value_or(Bytes(1)) : (role == Role::Size ? sizeUnit : Bytes(1));
        const char* numbered = listed.size() == 1 ? "column " : "columns ";
        parts.push_back(fmt::format("{}: {}{}{}", role == Role::Key && addressUnit ? "address" : roleName(role),
                                    names.empty() ? numbered : "", joined(listed, ", "),
                                    unit == Bytes(1) ? "" : " × " + shortBytes(unit)));
    }
    return joined(parts, "; ");
}

} // namespace cachescope
