#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace cachescope {

/// What a column's name says that it holds.
enum class Meaning : std::uint8_t {
    Unknown,

    // What can be the key.
    Key,
    /// The blocks of a language model's prompt.
    PromptBlocks,
    Url,
    /// Of a URL or of a file.
    Path,
    /// A URL, or a whole request line.
    Request,
    VirtualAddress,
    PhysicalAddress,
    Offset,
    Sector,
    Page,
    Block,
    Id,
    File,

    Query,
    Size,
    /// The size on a disk, but not that of a web object.
    RequestSize,
    SectorCount,
    KeySize,
    Time,
    Op,
    Method,
    Repeats,

    // What may keep keys apart.
    Volume,
    /// A disk, or the kind of a visitor's.
    Device,
    VirtualHost,
    /// A virtual host, or as in the Common log, the client.
    Host,
    Machine,
    Process,
    /// Part of the identity in some systems.
    Variant,

    Client,
    /// The Common log's columns after the client's.
    Login,
    /// Says something about the access, but not what was accessed.
    Circumstance,
};

struct ColumnName
{
    Meaning meaning = Meaning::Unknown;
    /// Among columns for one role, the lowest is taken.
    int rank = 0;

    bool canBeKey() const { return meaning >= Meaning::Key && meaning <= Meaning::File; }
};

/// "Object ID (hex)" and "object_id" both give "objectid".
std::string simplifiedName(std::string_view name);

/// A nested name, such as "request.uri", counts as a whole or else by its last part.
ColumnName understandName(std::string_view name);

/// The column whose name is the likeliest for a key.
std::optional<std::size_t> keyColumnByName(const std::vector<std::string_view>& names);

bool isNameOfTtl(std::string_view name);
/// In seconds, for a name such as "time_ms" or "TTL (s)".
std::optional<double> timeUnitInName(std::string_view name);

/// A number or a date, which no header has.
bool isValue(std::string_view field);

} // namespace cachescope
