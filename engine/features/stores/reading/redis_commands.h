#pragma once

#include "engine/reading/records/read_options.h"

#include <span>
#include <vector>

namespace cachescope {

/// What a Redis command does to one of its keys.
struct KeyUse
{
    static constexpr std::uint64_t allDatabases = UINT64_MAX;

    /// Empty for a flush.
    std::string_view key;
    Ops ops = Ops::None;
    CommandDetail op = {.size = CommandDetail::Size::Unknown};
    /// The size of the key plus that of the values written.
    std::uint64_t bytes = 0;
    std::uint64_t database = 0;
};

/// A command as MONITOR prints it: its name in lower case, and its arguments with their escapes.
struct RedisCommand
{
    std::string_view name;
    std::span<const std::string_view> arguments;
    /// When the command ran, in seconds since 1970. It turns an absolute expiry into a TTL.
    double time = 0;
    std::uint64_t database = 0;

    /// For a trace that is read as plain accesses: lists each key as a read, a write or both. DEL, UNLINK and the
    /// flushes list nothing.
    void listAccesses(std::vector<KeyUse>& uses) const;
    bool deletes() const;
    /// The position of an option among the arguments from `first` on, in any case. The number of arguments if it is not
    /// there.
    std::size_t find(std::string_view option, std::size_t first) const;
    bool has(std::string_view option, std::size_t first) const { return find(option, first) < arguments.size(); }
    /// Nothing if there is no such argument, or it is no whole number.
    std::optional<std::int64_t> numberAt(std::size_t at) const;
};

/// The length in bytes of an argument as MONITOR prints it, where "\x00" and "\n" stand for one byte each.
std::uint64_t unescapedLength(std::string_view text);
std::string unescaped(std::string_view text);

} // namespace cachescope
