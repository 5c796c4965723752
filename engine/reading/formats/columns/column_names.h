#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace cachescope {

/// What a column's name says that it holds.
enum class Meaning : std::uint8_t {
    Unknown,

    // These, down to File, can be the key.
    Key,
    /// The blocks of a language model's prompt.
    PromptBlocks,
    Url,
    /// The path of a URL or of a file.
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
    /// Counts as the size in a storage trace, but not in a web log, where it is not the size of the object.
    RequestSize,
    SectorCount,
    KeySize,
    Time,
    Op,
    Method,
    Repeats,

    // These, down to Variant, may tell apart objects that have the same key.
    Volume,
    /// A disk, or in a web log the kind of device that the visitor used.
    Device,
    VirtualHost,
    /// A virtual host, or as in the Common log, the client.
    Host,
    Machine,
    Process,
    /// A tenant, version, table or the like, which in some systems is part of an object's identity.
    Variant,

    Client,
    /// The columns that follow the client in the Common log format, such as "ident".
    Login,
    /// Says something about the access, but not what was accessed.
    Circumstance,
};

struct ColumnName
{
    Meaning meaning = Meaning::Unknown;
    /// If several columns could have one role, the one of lowest rank gets it.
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
/// The unit, in seconds, that a name such as "time_ms" or "TTL (s)" states.
std::optional<double> timeUnitInName(std::string_view name);

/// Whether the field is a number or a date, and so cannot be a column's name.
bool isValue(std::string_view field);

} // namespace cachescope
