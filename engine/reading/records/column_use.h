#pragma once

#include "engine/reading/records/read_options.h"

#include <vector>

namespace cachescope {

enum class Role : std::uint8_t {
    Ignored,
    /// These two are ignored as well, but must hold a number or a code address, which helps to tell formats apart.
    Number,
    CodeAddress,
    /// Several key columns make one key together.
    Key,
    /// A URL's query string: part of the key.
    Query,
    Size,
    /// Added to the size.
    KeySize,
    /// If a date and a time of day are in two columns, both have this role and are added up.
    Time,
    Op,
    /// A device, file, host or process: it keeps equal keys apart.
    Volume,
    Repeats,
    Ttl,
};

/// How a table was understood, for showing it and for changing it.
struct ColumnUse
{
    char separator = ' ';
    /// Empty if there is no header.
    std::vector<std::string> names = {};
    std::vector<Role> roles = {};
    /// Set if the key is an address.
    std::optional<Bytes> addressUnit = {};
    Bytes sizeUnit{1};

    std::vector<std::size_t> columnsWith(Role role) const;
    std::optional<std::size_t> firstWith(Role role) const;
    /// The header's name, or else the number from 1.
    std::string nameOf(std::size_t column) const;
    /// "3,4", for ColumnChoices: names where they are plain and unique, else numbers. "none" for no columns.
    std::string choiceOf(const std::vector<std::size_t>& columns) const;
    /// "key: url; size: bytes; ignored: status, agent"
    std::string summary(bool readsTtls = false) const;
};

/// What users call a role: "key", "size", "ignored". Query and KeySize are parts of others.
std::string_view roleName(Role role);

} // namespace cachescope
