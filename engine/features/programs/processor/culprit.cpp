#include "engine/features/programs/processor/culprit.h"

#include "engine/features/programs/processor/paths.h"
#include "engine/features/programs/recording/made_up_names.h"
#include "engine/features/programs/recording/origins.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace cachescope {
namespace {

constexpr std::uint64_t codeKey = UINT64_MAX;

std::uint64_t keyOf(const Origin& origin, const Symbols& symbols, Grouping grouping)
{
    if (grouping == Grouping::Variable)
        return origin.ops == Ops::Fetch ? codeKey : static_cast<std::uint64_t>(origin.variable);
    const auto id = grouping == Grouping::Line ? static_cast<std::uint64_t>(origin.place)
                                               : static_cast<std::uint64_t>(symbols[origin.place].function);
    return id << 32U | static_cast<std::uint64_t>(origin.functionFile);
}

/// For the culprits that share a key, raises `parts` until it tells their paths apart. An empty path is unknown.
template <typename KeyOf, typename PathOf>
void lengthenPaths(std::vector<Culprit*> culprits, const KeyOf& keyOf, const PathOf& pathOf,
                   std::uint16_t Culprit::Shown::*parts)
{
    std::erase_if(culprits, [&](const Culprit* culprit) { return pathOf(*culprit).empty(); });
    const auto isBefore = [&](const Culprit* one, const Culprit* other) { return keyOf(*one) < keyOf(*other); };
    std::sort(culprits.begin(), culprits.end(), isBefore);
    for (auto first = culprits.begin(); first != culprits.end();) {
        const std::span namesakes(first, std::upper_bound(first, culprits.end(), *first, isBefore));
        Paths paths;
        for (const Culprit* culprit : namesakes)
            paths.insert(pathOf(*culprit));
        for (Culprit* culprit : paths.size() > 1 ? namesakes : namesakes.first(0)) {
            const auto needed = static_cast<std::uint16_t>(partsToTellApart(pathOf(*culprit), paths));
            culprit->shown.*parts = std::max(culprit->shown.*parts, needed);
        }
        first += std::ssize(namesakes);
    }
}

} // namespace

std::string Culprit::shownFile() const
{
    return std::string(lastParts(file, shown.ofFile));
}

std::string Culprit::location() const
{
    if (file.empty())
        return std::string(unknownPlaceName);
    return line == 0 ? file : fmt::format("{}:{}", shownFile(), line);
}

std::string Culprit::functionTitle() const
{
    return shown.ofFunctionFile == 0 ? name
                                     : fmt::format("{} ({})", name, lastParts(definingFile(), shown.ofFunctionFile));
}

std::string Culprit::functionSuffix() const
{
    return line == 0 || functionFile == file ? "" : functionTitle().substr(name.size());
}

std::string Culprit::title() const
{
    if (grouping == Grouping::Variable)
        return line > 0 ? heapName(location()) : name;
    return grouping == Grouping::Line ? location() : functionTitle();
}

void tellApart(const std::vector<Culprit*>& culprits)
{
    std::vector<Culprit*> withLine;
    std::vector<Culprit*> withFunction;
    for (Culprit* culprit : culprits) {
        if (culprit->line > 0)
            withLine.push_back(culprit);
        if (culprit->grouping != Grouping::Variable)
            withFunction.push_back(culprit);
    }
    lengthenPaths(
        withLine, [](const Culprit& one) { return std::pair(one.line, lastParts(one.file, 1)); },
        [](const Culprit& one) { return std::string_view(one.file); }, &Culprit::Shown::ofFile);
    lengthenPaths(
        withFunction, [](const Culprit& one) { return std::string_view(one.name); },
        [](const Culprit& one) { return std::string_view(one.definingFile()); }, &Culprit::Shown::ofFunctionFile);
}

Culprit culpritOf(const Origin& origin, const Symbols& symbols, Grouping grouping)
{
    const Place& place = symbols[origin.place];
    if (grouping == Grouping::Line)
        return {grouping, symbols[place.function], symbols[place.file], place.line, symbols[origin.functionFile]};
    if (grouping == Grouping::Function)
        return {grouping, symbols[place.function], symbols[origin.functionFile]};
    if (origin.variable == VariableId())
        return {grouping, std::string(origin.ops == Ops::Fetch ? codeName : otherMemoryName)};
    const Variable& variable = symbols[origin.variable];
    return {grouping, symbols[variable.name], symbols[symbols[variable.place].file], symbols[variable.place].line};
}

OriginGroups::OriginGroups(const Origins& origins, Grouping grouping)
    : m_origins(origins)
    , m_grouping(grouping)
    , m_ids(origins.size())
{
    const auto key = [&](OriginId id) { return keyOf(origins[id], origins.symbols(), grouping); };
    std::iota(m_ids.begin(), m_ids.end(), 0);
    std::stable_sort(m_ids.begin(), m_ids.end(), [&](OriginId one, OriginId other) { return key(one) < key(other); });
    for (std::uint32_t at = 0; at < m_ids.size(); ++at) {
        if (at == 0 || key(m_ids[at]) != key(m_ids[at - 1]))
            m_starts.push_back(at);
    }
    m_starts.push_back(static_cast<std::uint32_t>(m_ids.size()));
}

Culprit OriginGroups::culprit(std::size_t group) const
{
    return culpritOf(m_origins[originsOf(group).front()], m_origins.symbols(), m_grouping);
}

} // namespace cachescope
