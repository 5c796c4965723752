#pragma once

#include "engine/core/errors.h"
#include "engine/core/text.h"

namespace cachescope {

/// The first row with that `name`, ignoring case, hyphens and underscores. Null if there is none.
template <typename Rows>
auto* findNamed(const Rows& rows, std::string_view name)
{
    const auto* found = static_cast<const typename Rows::value_type*>(nullptr);
    for (const auto& row : rows)
        found = !found && isSameName(row.name, name) ? &row : found;
    return found;
}

template <typename Rows>
std::vector<std::string> namesIn(const Rows& rows)
{
    std::vector<std::string> names;
    names.reserve(rows.size());
    for (const auto& row : rows)
        names.emplace_back(row.name);
    return names;
}

/// Like findNamed(), but throws a UsageError that lists the names if there is no such row. `what` is the message's word
/// for a row, such as "policy".
template <typename Rows>
const auto& rowNamed(const Rows& rows, std::string_view name, const std::string& what)
{
    if (const auto* row = findNamed(rows, name))
        return *row;
    throw UsageError("unknown " + what + " '" + printable(name) + "'; choose from " + joined(namesIn(rows), ", "));
}

} // namespace cachescope
