#include "engine/features/programs/diagnosis/surroundings.h"

#include "engine/features/programs/recording/made_up_names.h"
#include "engine/features/programs/recording/short_names.h"

#include <fmt/format.h>

#include <filesystem>

namespace cachescope {

Surroundings::Surroundings(const RunEvidence& ofRun, const Definitions& defined, const Symbols& named,
                           const Processor& simulated)
    : evidence(ofRun)
    , definitions(defined)
    , symbols(named)
    , processor(simulated)
{
    for (const Place& place : symbols.places) {
        if (place.line > 0)
            sourceFiles.insert(symbols[place.file]);
    }
}

std::string Surroundings::locationOf(PlaceId id) const
{
    const Place& place = symbols[id];
    const std::string& file = symbols[place.file];
    return place.line == 0 ? file
                           : fmt::format("{}:{}", lastParts(file, partsToTellApart(file, sourceFiles)), place.line);
}

std::string Surroundings::subjectOf(PlaceId id) const
{
    const Place& place = symbols[id];
    const std::string& function = symbols[place.function];
    const bool isInHeader =
        place.line > 0 && std::filesystem::path(symbols[place.file]).extension().string().starts_with(".h");
    const bool needsFunction = (isInHeader || place.line == 0) && !isPlaceholder(function);
    return titleOf(id) + (needsFunction ? ", in `" + shortName(function) + "`," : "");
}

std::string Surroundings::titleOf(PlaceId id) const
{
    const std::string location = locationOf(id);
    return location.empty() ? "The program" : location;
}

std::string Surroundings::titleOf(VariableId id) const
{
    const Variable& variable = symbols[id];
    const std::string& name = symbols[variable.name];
    if (isPlaceholder(name))
        return binaryIn(name).empty() ? "its data" : "the memory of " + binaryIn(name);
    if (variable.place != PlaceId())
        return "the " + heapName(locationOf(variable.place));
    return isStack(name) ? "the " + name : '`' + shortName(name) + '`';
}

} // namespace cachescope
