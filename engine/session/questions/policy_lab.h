// Questions that set policies beside each other at one capacity. For a sample, their answers are scaled up.

#pragma once

#include "engine/session/questions/misses.h"

namespace cachescope {

/// What each policy puts into the cache.
struct WritesOf
{
    using Answer = std::map<Policy, Tally>;

    Scope scope;
    std::vector<Policy> policies;
    Capacity capacity;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const WritesOf&) const = default;
};

/// What each policy misses.
struct MissesByPolicyOf
{
    using Answer = std::map<Policy, Tally>;

    Scope scope;
    std::vector<Policy> policies;
    Capacity capacity;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const MissesByPolicyOf&) const = default;
};

/// One parameter of a policy, to be tried over its range.
struct Sweep
{
    Policy policy;
    std::size_t parameter = 0;

    /// By rising value. A policy keeps its seed and its playback.
    std::vector<Policy> variants(Bytes largestObject) const;
    bool operator==(const Sweep&) const = default;
};

} // namespace cachescope
