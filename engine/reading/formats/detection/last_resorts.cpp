#include "engine/reading/formats/detection/last_resorts.h"

#include "engine/core/text.h"
#include "engine/reading/formats/detection/registry.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

constexpr std::size_t mostColumnsOffered = 3;
constexpr std::size_t mostColumnsWeighed = 200;

Choice byFormat(std::string_view name)
{
    return {.label = std::string(formatNamed(name).title), .format = std::string(name)};
}

/// Ranks the columns as keys: a key column has many distinct values, some of them repeated, and is not a rising time.
std::vector<std::size_t> likeliestKeys(const TableShape& table)
{
    std::vector<std::pair<std::size_t, std::size_t>> ranked;
    for (std::size_t column = 0; column < std::min(table.width, mostColumnsWeighed); ++column) {
        const ColumnFacts facts = table.rows.column(column);
        const std::size_t distinct = facts.distinct();
        const bool isClock = facts.mostValues(parseReal) && facts.shareOfFalls() == 0;
        ranked.emplace_back(isClock ? 0 : distinct * (distinct < facts.values().size() ? 2 : 1), column);
    }
    std::stable_sort(ranked.begin(), ranked.end(), [](auto one, auto other) { return one.first > other.first; });
    std::vector<std::size_t> columns(std::min(ranked.size(), mostColumnsOffered));
    for (std::size_t i = 0; i < columns.size(); ++i)
        columns[i] = ranked[i].second;
    return columns;
}

} // namespace

std::vector<Choice> keyChoices(const TableShape& table)
{
    const ColumnUse columns{.names = table.names};
    std::vector<Choice> choices;
    for (const std::size_t column :
         table.width > 1 || table.isJson ? likeliestKeys(table) : std::vector<std::size_t>()) {
        const std::string_view example = table.rows.size() > 0 ? table.rows.cell(0, column).substr(0, 24) : "";
        choices.push_back(
            {.label = fmt::format("Keys in column {}, such as {}", columns.nameOf(column), printable(example)),
             .format = "table",
             .columns = {.key = columns.choiceOf({column})}});
    }
    return choices;
}

std::vector<Choice> lastResorts(const Evidence& evidence)
{
    if (!evidence.sample.isText())
        return {byFormat("u32le"), byFormat("u32be"), byFormat("u64le"), byFormat("u64be")};
    const TableShape& table = evidence.table();
    std::vector<Choice> choices = keyChoices(table);
    if (table.width == 2)
        choices.push_back({.label = "Both columns make the key, as a process and a page do",
                           .format = "table",
                           .columns = {.key = "1,2"}});
    if (table.names.empty() && !evidence.options.columns.any())
        choices.insert(choices.end(), {{.label = "Every word is a key", .format = "sequence"},
                                       {.label = "Every line is a key", .format = "keys"}});
    return choices;
}

UnsettledInput unsettled(const Evidence& evidence)
{
    const Sample& sample = evidence.sample;
    std::string message = "is binary data in no known trace format, unless it holds bare keys";
    if (sample.isText() && (evidence.forced || !evidence.table().names.empty() || sample.lines().empty()))
        message = "is a table, but it does not say which column is the key";
    else if (sample.isText() && contains(sample.lines().front().text.substr(0, 50), " stdout F "))
        message = "is a container's log, with a prefix on each line (take it off with cut -d' ' -f4-)";
    else if (sample.isText())
        message = fmt::format("is in no known trace format (line {} is \"{}\")", sample.lines().front().number,
                              printable(sample.lines().front().text.substr(0, 60)));
    return {message, lastResorts(evidence)};
}

} // namespace cachescope
