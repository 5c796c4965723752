#pragma once

#include "engine/features/programs/processor/call_tree.h"

namespace cachescope {

/// A function under the path of calls that led to it, as the Processor tab lists it.
struct CallRow
{
    /// The function's first line that ran, and the call, which is blank for a thread's outermost function.
    const Culprit* entry = nullptr;
    const Culprit* site = nullptr;
    bool isOwn = false;
    std::uint64_t calls = 0;
    /// With all that it calls.
    MissCounts counts;
    std::uint64_t ownMisses = 0;
    /// Whether its callees are shown at first. A library's are not, unless they lead back to the program's own code.
    bool isOpen = false;
    std::vector<CallRow> callees = {};
};

/// The calls with at least a thousandth of a level's misses, most first. They start with the program's outermost own
/// functions, and point into `tree`.
std::vector<CallRow> callRowsOf(const CallTree& tree, Level level);

} // namespace cachescope
