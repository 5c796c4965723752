#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace cachescope {

enum class TextId : std::uint32_t {};
/// For both ids, 0 means unknown.
enum class PlaceId : std::uint32_t {};
enum class VariableId : std::uint32_t {};

/// Where an instruction is.
struct Place
{
    /// The source file. Without line information, the instruction's binary and offset instead: "gzip+0x4a10".
    TextId file{};
    std::uint32_t line = 0;
    TextId function{};

    auto operator<=>(const Place&) const = default;
};

struct Variable
{
    TextId name{};
    /// For heap memory, the line that allocated it.
    PlaceId place{};
};

/// What is known of a recorded program's source files.
struct Sources
{
    /// A source file that was changed after this may no longer match the recorded line numbers.
    std::optional<std::chrono::sys_seconds> recordedAt;
    /// Source text embedded in the recording. Only the generated examples have any.
    std::map<std::string, std::string> textByPath;
};

/// The names in a recording.
struct Symbols
{
    std::vector<std::string> texts{""};
    std::vector<Place> places{Place()};
    std::vector<Variable> variables{Variable()};
    Sources sources;

    const std::string& operator[](TextId id) const { return texts[static_cast<std::size_t>(id)]; }
    const Place& operator[](PlaceId id) const { return places[static_cast<std::size_t>(id)]; }
    const Variable& operator[](VariableId id) const { return variables[static_cast<std::size_t>(id)]; }

    TextId add(std::string text) { return appended<TextId>(texts, std::move(text)); }
    PlaceId add(Place place) { return appended<PlaceId>(places, place); }
    VariableId add(Variable variable) { return appended<VariableId>(variables, variable); }

private:
    template <typename Id, typename T>
    static Id appended(std::vector<T>& list, T value)
    {
        list.push_back(std::move(value));
        return static_cast<Id>(list.size() - 1);
    }
};

/// What follows the last slash.
inline std::string fileNameOf(std::string_view path)
{
    return std::string(path.substr(path.rfind('/') + 1));
}

} // namespace cachescope
