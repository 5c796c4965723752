#pragma once

#include "engine/features/programs/processor/line_rules.h"

#include <functional>
#include <stop_token>

namespace cachescope {

class Replay;
struct Thinning;

/// One cache line that a reference touches. A reference over two lines gives two touches in a row.
struct LineTouch
{
    /// The line's id from LineNumbers, which is never 0.
    KeyId id = 0;
    /// The low bits of the line's number, which choose its set.
    std::uint32_t setBits = 0;
    /// The index of the reference in its batch.
    std::uint32_t reference = 0;
};

/// The stream of line touches that reaches the first data level. It does not depend on that level's size or ways.
struct FirstLevelFeed
{
    LineRules rules;
    /// Whether instruction fetches reach this level too, as in a unified L1.
    bool takesFetches = false;

    struct Batch
    {
        std::span<const Reference> references;
        /// The visitor may overwrite these.
        std::span<LineTouch> touches;
        /// Every id so far is below this.
        std::size_t idCount = 0;
        bool isCounted = true;
    };

    static FirstLevelFeed of(const Processor& processor);

    Thinning thinning() const;
    void run(Replay& replay, std::string_view activity, const std::stop_token& stop,
             const std::function<void(const Batch&)>& visit) const;

    auto operator<=>(const FirstLevelFeed&) const = default;
};

} // namespace cachescope
