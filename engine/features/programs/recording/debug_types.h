#pragma once

#include "engine/features/programs/recording/layout.h"

#include <map>
#include <set>

namespace cachescope {

/// What a variable's type is looked up by. The address is the binary's own, from before it was loaded.
struct TypeClue
{
    /// Whether the address is that of a call which allocates the variable. If not, it is that of a global.
    bool isAllocation = false;
    std::uint64_t address = 0;

    auto operator<=>(const TypeClue&) const = default;
};

/// The structure that each variable is an array of, from the DWARF debug information of a binary or of the file that
/// its debug link names. A clue that leads to no structure is left out, and so are all if the binary cannot be read.
std::map<TypeClue, Layout> layoutsIn(const std::string& binary, const std::set<TypeClue>& clues);

/// Whether clang has written some of a binary's debug information, in version 5 of DWARF.
bool hasDwarf5OfClang(const std::string& binary);

} // namespace cachescope
