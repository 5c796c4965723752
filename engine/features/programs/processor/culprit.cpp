#include "engine/features/programs/processor/culprit.h"

#include "engine/features/programs/recording/made_up_names.h"
#include "engine/features/programs/recording/origins.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

constexpr std::uint64_t codeKey = UINT64_MAX;

std::uint64_t keyOf(const Origin& origin, const Symbols& symbols, Grouping grouping)
{
    if (grouping == Grouping::Variable)
        return origin.ops == Ops::Fetch ? codeKey : static_cast<std::uint64_t>(origin.variable);
    return grouping == Grouping::Line ? static_cast<std::uint64_t>(origin.place)
                                      : static_cast<std::uint64_t>(symbols[origin.place].function);
}

Culprit culpritOf(const Origin& origin, const Symbols& symbols, Grouping grouping)
{
    const Place& place = symbols[origin.place];
    if (grouping == Grouping::Line)
        return {grouping, symbols[place.function], symbols[place.file], place.line};
    if (grouping == Grouping::Function)
        return {grouping, symbols[place.function]};
    if (origin.variable == VariableId())
        return {grouping, std::string(origin.ops == Ops::Fetch ? codeName : otherMemoryName)};
    const Variable& variable = symbols[origin.variable];
    return {grouping, symbols[variable.name], symbols[symbols[variable.place].file], symbols[variable.place].line};
}

} // namespace

std::string Culprit::location() const
{
    if (file.empty())
        return std::string(unknownPlaceName);
    return line == 0 ? file : fmt::format("{}:{}", fileNameOf(file), line);
}

Culprits Culprits::of(const Origins& origins, Grouping grouping)
{
    Culprits culprits;
    std::unordered_map<std::uint64_t, std::size_t> indexes;
    for (OriginId id = 0; id < origins.size(); ++id) {
        const auto [entry, isNew] =
            indexes.try_emplace(keyOf(origins[id], origins.symbols(), grouping), indexes.size());
        if (isNew)
            culprits.all.push_back(culpritOf(origins[id], origins.symbols(), grouping));
        culprits.indexByOrigin.push_back(entry->second);
    }
    return culprits;
}

} // namespace cachescope
