#pragma once

// The names that CacheScope makes up for code and memory that have no symbol, and the tests that recognize them. Saved
// analyses hold these names as plain text, so they must not change.

#include <string>
#include <string_view>

namespace cachescope {

inline constexpr std::string_view stackName = "stack";
/// The variable that instruction fetches count for.
inline constexpr std::string_view codeName = "code";
inline constexpr std::string_view otherMemoryName = "(other memory)";
inline constexpr std::string_view unknownPlaceName = "(unknown)";
/// Not ours: the C++ demangler writes this as part of a real name.
inline constexpr std::string_view anonymousNamespace = "(anonymous namespace)";

/// "(libc.so.6, no symbol)", for the code or data of a binary that no symbol covers.
inline std::string noSymbolName(const std::string& binary)
{
    return binary.empty() ? "(no symbol)" : '(' + binary + ", no symbol)";
}

/// The binary in a name that noSymbolName() has made, or else nothing.
inline std::string binaryIn(std::string_view name)
{
    constexpr std::string_view end = ", no symbol)";
    return name.ends_with(end) && name.starts_with('(') ? std::string(name.substr(1, name.size() - end.size() - 1))
                                                        : "";
}

/// "heap from main.c:12", for the blocks that were allocated there.
inline std::string heapName(const std::string& location)
{
    return "heap from " + location;
}

/// Whether the name only says that the real one is unknown. Such names are in parentheses.
inline bool isPlaceholder(std::string_view name)
{
    return name.empty() || (name.starts_with('(') && !name.starts_with(anonymousNamespace));
}

/// Whether what stands for a file is an instruction in code with no lines, such as "gzip+0x4a10".
inline bool isInstructionName(std::string_view file)
{
    return file.find("+0x") != std::string_view::npos && file.find('/') == std::string_view::npos;
}

inline bool isStack(std::string_view variable)
{
    return variable == stackName;
}

/// Whether a program's own variable of this name would be mistaken for one of ours.
inline bool isReservedName(std::string_view variable)
{
    return variable == stackName || variable == codeName;
}

} // namespace cachescope
