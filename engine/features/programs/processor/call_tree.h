#pragma once

#include "engine/features/programs/processor/miss_profile.h"
#include "engine/features/programs/recording/reference_range.h"

#include <stop_token>

namespace cachescope {

/// A program's misses by the path of calls that led to them.
struct CallTree
{
    /// One function, as reached by one path. A function that is jumped to counts as called by the jumper's caller, and
    /// a function that calls itself has one node for all its depths.
    struct Node
    {
        /// An earlier node. The first node is the root, which stands for no function.
        std::uint32_t parent = 0;
        /// Indexes into `lines`: the call in the parent, and the first line of this function that ran.
        std::uint32_t site = 0;
        std::uint32_t entry = 0;
        /// Whether the function has a line outside the system's folders.
        bool isOwn = false;
        std::uint64_t calls = 0;
        /// Both include all that the function calls.
        PerLevel<MissCounts> counts{};
        PerKind<std::uint64_t> references{};
    };

    /// Empty if the trace has no calls.
    std::vector<Node> nodes;
    /// The first is blank, and is the site of a thread's outermost function.
    std::vector<Culprit> lines;
    /// Whether there were so many paths that some functions count for their callers.
    bool isPruned = false;
};

CallTree callTreeOf(const ReferenceRange& range, const Processor& processor, const std::stop_token& stop = {});

} // namespace cachescope
