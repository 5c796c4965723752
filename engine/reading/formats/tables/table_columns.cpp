#include "engine/reading/formats/tables/table_columns.h"

#include "engine/core/text.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

using enum Meaning;

bool isUrl(std::string_view value)
{
    return value.starts_with('/') || contains(value, "://");
}

std::optional<std::size_t> likeliestKey(const TableColumns& columns)
{
    std::vector<std::size_t> keys = columns.free({Key, PromptBlocks, Url, Path, Request, VirtualAddress,
                                                  PhysicalAddress, Offset, Sector, Page, Block, Id, File});
    std::erase_if(keys, [&](std::size_t column) {
        const auto isRequest = [](std::string_view value) { return isUrl(value) || isRequestLine(value); };
        return columns.meaningOf(column) == Request && !columns.factsOf(column).mostValues(isRequest);
    });
    std::stable_partition(keys.begin(), keys.end(), [&](std::size_t column) {
        const ColumnFacts facts = columns.factsOf(column);
        return !facts.values().empty() && !(columns.meaningOf(column) == Id && facts.countsUp());
    });
    if (keys.empty())
        return std::nullopt;
    // A path beside an offset names the file that the offset is in.
    if (columns.meaningOf(keys.front()) == Path && columns.free({Method}).empty()) {
        for (const std::size_t place : columns.free({Offset, Sector, Page, Block})) {
            if (columns.factsOf(place).isMostlyNumbers())
                return place;
        }
    }
    return keys.front();
}

} // namespace

TableColumns::TableColumns(const TableShape& shape)
    : m_shape(shape)
    , m_names(shape.width)
    , m_use{.names = shape.names, .roles = std::vector<Role>(shape.width, Role::Ignored)}
{
    std::transform(shape.names.begin(), shape.names.end(), m_names.begin(), understandName);
}

std::vector<std::size_t> TableColumns::free(std::initializer_list<Meaning> meanings) const
{
    std::vector<std::size_t> columns = m_use.columnsWith(Role::Ignored);
    std::erase_if(columns, [&](std::size_t column) {
        return std::find(meanings.begin(), meanings.end(), meaningOf(column)) == meanings.end();
    });
    std::stable_sort(columns.begin(), columns.end(),
                     [this](std::size_t one, std::size_t other) { return m_names[one].rank < m_names[other].rank; });
    return columns;
}

bool TableColumns::assignChosen(Role role, const std::string& choice)
{
    if (choice.empty() || choice == "none")
        return !choice.empty();
    const std::vector<std::size_t> chosen = m_shape.chosenColumns(choice, role);
    if (chosen.size() > 1 && (role == Role::Op || role == Role::Ttl))
        throw UsageError(fmt::format("the {} must be in one column", roleName(role)));
    for (const std::size_t column : chosen) {
        if (m_use.roles[column] != Role::Ignored && m_use.roles[column] != role)
            throw UsageError(fmt::format("column {} cannot be both the {} and the {}", m_use.nameOf(column),
                                         roleName(m_use.roles[column]), roleName(role)));
        m_use.roles[column] = role;
    }
    return true;
}

void TableColumns::assignLikeliest(Role role, std::initializer_list<Meaning> meanings,
                                   const std::function<bool(std::string_view)>& test)
{
    const std::vector<std::size_t> columns = free(meanings);
    const auto passing = std::find_if(columns.begin(), columns.end(),
                                      [&](std::size_t column) { return factsOf(column).mostValues(test); });
    if (!columns.empty())
        m_use.roles[passing == columns.end() ? columns.front() : *passing] = role;
}

Meaning TableColumns::keyMeaning() const
{
    return meaningOf(m_use.firstWith(Role::Key).value_or(0));
}

bool TableColumns::isOfWebRequests() const
{
    const auto hasColumn = [this](Meaning meaning) {
        return std::any_of(m_names.begin(), m_names.end(),
                           [&](const ColumnName& name) { return name.meaning == meaning; });
    };
    const Meaning key = keyMeaning();
    return key == Url || key == Request
           || (key == Path && (hasColumn(Method) || hasColumn(VirtualHost) || hasColumn(Host) || hasColumn(Query)));
}

bool assignKey(TableColumns& columns, const ColumnChoices& choices)
{
    std::vector<Role>& roles = columns.use().roles;
    if (choices.key.empty()) {
        const auto key = likeliestKey(columns);
        if (!key)
            return false;
        roles[*key] = Role::Key;
        if (const auto queries = columns.free({Query}); !queries.empty() && columns.isOfWebRequests())
            roles[queries.front()] = Role::Query;
        return true;
    }
    const std::vector<std::size_t> keys = columns.use().columnsWith(Role::Key);
    for (const std::size_t column : keys) {
        if (keys.size() == 2 && columns.meaningOf(column) == Query && !columns.use().firstWith(Role::Query))
            roles[column] = Role::Query;
    }
    return !keys.empty();
}

bool isRequestLine(std::string_view value)
{
    const std::size_t gap = value.find(' ');
    const auto isCapital = [](char c) { return c >= 'A' && c <= 'Z'; };
    return gap != std::string_view::npos && gap >= 3
           && std::all_of(value.begin(), value.begin() + static_cast<std::ptrdiff_t>(gap), isCapital)
           && isUrl(value.substr(gap + 1));
}

} // namespace cachescope
