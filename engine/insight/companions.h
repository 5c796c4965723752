#pragma once

#include "engine/insight/hot_spots.h"

namespace cachescope {

/// How many keys of each order the hot-spot table lists, and so which keys can be companions.
inline constexpr std::size_t hotKeysListed = 200;

/// A key that is used in the same stretches of time as another.
struct Companion
{
    std::string name;
    /// The windows that hold both keys.
    std::uint64_t together = 0;
    /// Their share of all windows.
    double support = 0;
    /// Their share of the windows that hold the chosen key.
    double confidence = 0;
    /// How many times more often than if the two were independent.
    double lift = 0;
};

struct Companions
{
    KeyId key = 0;
    std::uint64_t accessesPerWindow = 0;
    /// Highest lift first. A pair that met only once is left out: its lift says nothing.
    std::vector<Companion> ranked;
};

/// Cuts the counted accesses into windows, keeps one bit a window for each candidate, and counts pairs by AND.
Companions companionsOf(const Excerpt& excerpt, KeyId key, const std::vector<HotKey>& candidates,
                        const std::stop_token& stop);

} // namespace cachescope
