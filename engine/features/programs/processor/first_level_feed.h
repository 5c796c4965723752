#pragma once

#include "engine/features/programs/processor/line_rules.h"

#include <functional>
#include <stop_token>

namespace cachescope {

class Replay;
struct Thinning;

/// One line that a reference touches. The two of a reference over two lines come together, with the same `reference`.
struct LineTouch
{
    /// Never 0.
    KeyId id = 0;
    /// The low bits of the line's number, which choose its set.
    std::uint32_t setBits = 0;
    /// Its place among the references of its batch.
    std::uint32_t reference = 0;
};

/// What the first data level is fed with, whatever its size and ways.
struct FirstLevelFeed
{
    LineRules rules;
    /// Set if they too go there first.
    bool takesFetches = false;

    struct Batch
    {
        std::span<const Reference> references;
        /// The visitor may change them.
        std::span<LineTouch> touches;
        /// Every id so far is below this.
        std::size_t idCount = 0;
        bool isCounted = true;
    };

    static FirstLevelFeed of(const Processor& processor);

    Thinning thinning() const;
    void run(Replay& replay, const std::stop_token& stop, const std::function<void(const Batch&)>& visit) const;

    auto operator<=>(const FirstLevelFeed&) const = default;
};

} // namespace cachescope
