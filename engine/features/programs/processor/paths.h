#pragma once

#include <map>
#include <set>
#include <string>

namespace cachescope {

// The parts of a path are its folders and its file name.

using Paths = std::set<std::string_view>;

/// "net/util.c" for two parts of "/src/net/util.c". The whole path if it has fewer.
std::string_view lastParts(std::string_view path, std::size_t count);
/// The fewest trailing parts of `path` in which every other one of `paths` differs from it.
std::size_t partsToTellApart(std::string_view path, const Paths& paths);

/// Finds the same source files in two builds of a program, which may lie in different folders. Maps from `one` to
/// `other`, and leaves out the files that have no counterpart.
std::map<std::string, std::string> pairFiles(const Paths& one, const Paths& other);

} // namespace cachescope
